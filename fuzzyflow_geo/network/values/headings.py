"""What a column's heading says: the quantity that it holds, and which end of its range."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

SHORT_NAMES = {"capacity": "cap", "throughput": "thr"}
# The patterns here match whole words, as `heading_words` spells them.
_QUANTITIES = {
    "capacity": r"cap|capac\w*|capcity|\w*kapa[cszt]\w*|\w*leistungsfah\w*|\w*przepusto\w*"
    r"|propustnost\w*|пропускн\w*|\w*(容量|能力)\w*",
    "cost": r"costs?|\w*kosten|couts?|cost[eoi]s?|custos?|koszty?|kostnad|стоимость|затраты",
    "throughput": r"thr|throughput|thruput",
    "demand": r"demands?|demand[ae]|nachfrage|popyt|спрос",
}
_ENDS = {
    "left": r"left|minus",
    "right": r"right|plus",
    "min": r"min|minim\w*|lo|low|lower|lowest|lb|pessimist\w*|worst|untergrenze|dolna"
    r"|мин|миним\w*|нижняя",
    "max": r"max|ma[xk]sim\w*|maxim\w*|maks|hi|high|higher|highest|upper|ub|optimist\w*|best"
    r"|obergrenze|gorna|макс|максим\w*|верхняя",
}
_FILLERS = r"bound|end|case|value|estimate|limit|spread|of|pct|percent|%|granica|граница"
_SPREADS = r"spread|range|±|pm|uncertainty|tolerance|error|sd|std|stdev|margin"


def heading_words(heading: object) -> str:
    """A heading's words in lower case, without accents, and with one space between them."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(heading)).replace("+/-", "±").casefold()
    text = re.sub(r"\b(min|max)(?=cap|cost|thr)|\b(cap|capacity|cost)(?=min|max)", r"\g<0> ", text)
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[/%±€$£]", "".join(letters)))


def has_word(words: str, pattern: str) -> re.Match[str] | None:
    """Find a pattern as whole words."""
    return re.search(rf"(?<!\S)(?:{pattern})(?!\S)", words)


@dataclass(frozen=True)
class Heading:
    """``end`` is left, right, min or max. ``subject`` is the other words, in any order."""

    words: str
    end: str | None
    subject: frozenset[str]

    @classmethod
    def of(cls, heading: object) -> Heading:
        words = heading_words(heading)
        end, subject = None, set()
        # In "trains per 15 min", min is no end.
        for word in re.sub(r"(/|per) (\d+ )?min\b", "minutes", words).split():
            if side := _named(word, _ENDS):
                end = side
            elif not re.fullmatch(_FILLERS, word):
                subject.add(_named(word, _QUANTITIES) or word)
        return cls(words, end, frozenset(subject))

    @property
    def in_percent(self) -> bool:
        return bool(has_word(self.words, "%|pct|percent|prozent"))

    @property
    def is_bare_range(self) -> bool:
        """Whether it names an end or a spread, but not of what."""
        return bool((self.end and not self.subject) or re.fullmatch(_SPREADS, self.words))

    @property
    def is_range(self) -> bool:
        return bool(self.end or has_word(self.words, _SPREADS))


def _named(word: str, patterns: dict[str, str]) -> str | None:
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, word)), None)
