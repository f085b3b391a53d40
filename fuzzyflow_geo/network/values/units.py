"""The unit that a heading states, however it is spelt, and whether it is the one in use."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields

from fuzzyflow_geo.network.columns import without_unit
from fuzzyflow_geo.network.values.headings import Heading, has_word, heading_words

# These count trains, or whatever the network's unit counts. Any other quantity is a price.
COUNTED = ("capacity", "throughput", "demand", "traffic")

# The patterns here match whole words, as `heading_words` spells them.
_PER = r"(?:/|per|pro|je|par|por|na|za|a|an|al|each|every|в|за|на)"
_PERIODS = {
    "hour": rf"h|hrs?|hours?|hourly|t?p?ph|({_PER}|zue?ge?) std|(?<=\d )std|stunden?|stundlich"
    r"|heures?|horaire|horas?|ora|uur|godz\w*|hod|hodin\w*|tim|timm\w+|tunti|saat"
    r"|ч|час\w*|годин\w*|\w*(時|小时)\w*",
    "day": rf"{_PER} [dj]|days?|daily|weekday|t?p?pd|tage?s?|taglich|jours?|dias?|giorno|dag|dygn"
    r"|døgn|dob[aey]|dzien\w*|den|сут\w*|день|доб[ау]|\w*[日天]\w*",
    "week": r"weeks?|weekly|wk|tpw|woche|semaine|semana|settimana|tydzien|недел\w+",
    "month": r"months?|monthly|monat|mois|mes|mese|maand|miesiac|мес|месяц",
    "year": rf"/ [ay]|{_PER} an|p a|years?(?! \d{{4}})|yearly|yr|annual\w*(?! report)|annum"
    r"|m?tpa|jahr|jahrlich|annee|ann?o|jaar|rok|rocznie|год|рік|/ 年|年間\w*",
    "minute": rf"{_PER} (\d+ )?min(ute)?s?",
    "peak": r"peak(?! season)|hvz|pointe|shift",
}
_LOADS = {
    "train pairs": r"pairs?|(round|return) ?trips?|\w*paare?|paires?|pares|coppie|pary|par poc\w+"
    r"|пар[ыи]?|\w*(往復|对)\w*",
    "trains": r"trains?|paths?|slots?|tp[hdw]|zue?ge?|\w+zue?ge|zug(an)?zahl|trassen"
    r"|comboios|sillons?|trenes|treni|treinen|poc|pociag\w*|vlak\w*|поезд\w*",
    "tonnes": r"t(?= /)|[km]t|m?tpa|tons?|tonn\w+|toneladas|т|тонн\w*",
    "wagons": r"wagg?on\w*|wagen|cars|railcars|carloads|ваг|вагон\w*",
    "containers": r"teus?|containers",
    "passengers": r"passengers|pax|pphpd|seats|persons|people|\w*gaste|voyageurs|пасс\w*",
}
_SHARES = {
    "each way": rf"(each|one|per|single|/) (way|dir|direction)|pphpd|{_PER} (richtung|sens|sentido"
    r"|direzione|richting|kierunek)|(chaque|cada) (sens|sentido)|(jednym|kazdym) kierunku"
    r"|(одном|каждом) направлении|\w*片道\w*",
    "per track": rf"{_PER} (track|lane|gleis|voie|via|binario|spoor|tor|путь)",
}
_SCALES = {
    "thousand": r"thousands?|1?000|000 s|kt|tsd|tausend|milliers|tys|тыс\w*",
    "million": r"millions?|millionen|mio|mln|mt|mtpa|млн",
    "percent": r"(?<!\d )%|pct|percent|prozent",
}
_LENGTH = r"(?:\w{0,5}km|км|kilomet\w+|километр\w*|mi|miles?|m|met(?:er|re)s?)"
_BY_LENGTH = rf"{_PER} (\S+ ){{0,2}}{_LENGTH}|perkm|permile"
_MONEY = r"[€$£]|eur|euros?|usd|gbp|chf|pln|rub|руб|cost|kosten"
_HARMLESS = (
    rf"{_PER}|\d+|in|of|the|no|number|total|both|ways|directions|together|all|line|estimated?"
    r"|est|approx|planned|current|practical|theoretical|nominal|mode|likely|most|fuzzy|column"
    r"|year|freight|passenger|and|working|section"
)
# These may change what is counted, wherever in a heading they stand.
_DOUBTFUL = {"dir", "direction", "up", "down", "night", "pk", "std"}


@dataclass(frozen=True)
class Unit:
    """What some words state of a unit; None where they are silent."""

    scale: str | None
    load: str | None
    period: str | None
    share: str | None

    @classmethod
    def of(cls, text: str) -> Unit:
        words = heading_words(text)
        period = _first(words, _PERIODS)
        if hours := has_word(words, rf"(\d\d?) (?:{_PERIODS['hour']})"):
            period = {"1": "hour", "24": "day"}.get(hours[1], f"{hours[1]} hours")
            # "Trains a day, open 20 h" still counts by the day.
            if has_word(words[: hours.start()], rf"daily|{_PER} day"):
                period = "day"
        load = _first(re.sub("(/|per) train$", "", words), _LOADS)
        return cls(_first(words, _SCALES), load, period, _first(words, _SHARES))

    def fits(self, other: Unit) -> bool:
        return all(
            getattr(self, part.name) in (None, getattr(other, part.name)) for part in fields(self)
        )

    def __str__(self) -> str:
        rate = f"{self.load or 'trains'}/{self.period or 'day'}"
        return " ".join(filter(None, (self.scale, rate, self.share)))


def counts_trains(heading: str) -> bool:
    """Whether a heading, in any language, is of a number of trains and not of one train."""
    stated, words = Unit.of(heading), heading_words(heading)
    of_one = has_word(words, "train|zug|path|slot") and not (stated.period or "count" in words)
    return stated.load in ("trains", "train pairs") and not of_one


def unit_fault(heading: str, quantity: str, unit: str) -> str | None:
    """Why a column cannot be read as it stands, worded to follow its name."""
    words = heading_words(heading)
    if has_word(words, _BY_LENGTH) and not has_word(heading_words(unit), _BY_LENGTH):
        return (
            f"is by distance, but a {quantity} is for the whole line. "
            "Multiply it by each line's length, and rename it."
        )
    if quantity not in COUNTED or heading_words(_remark(heading)) == heading_words(unit):
        return None
    stated = Unit.of(heading)
    if stated.scale == "percent":
        return f"is a percentage, but a {quantity} is in {unit}. Convert and rename it."
    unknown_rate = has_word(heading_words(_remark(heading)), "/|per") and _unknown_words(heading)
    if stated.fits(Unit.of(unit)) and not (unknown_rate and not stated.period):
        return None
    return (
        f"is not in {unit}. Convert and rename it, or, if all capacities are in that unit, "
        f'give --unit "{_remark(heading) if unknown_rate else stated}".'
    )


def unit_doubt(heading: str, quantity: str, unit: str) -> str | None:
    """What a column is taken to hold, if its heading may mean something else."""
    words, stated, ours = heading_words(heading), Unit.of(heading), Unit.of(unit)
    if quantity in COUNTED:
        doubtful = set() if stated.share or "both" in words else _DOUBTFUL & {*words.split()}
        unknown = (_unknown_words(heading) | doubtful) - set(heading_words(unit).split())
        return f"is taken to be in {unit}" if unknown else None
    per_load = any(has_word(words, f"{_PER} ({_LOADS[load]})") for load in {*_LOADS} - {ours.load})
    per_period = stated.period and has_word(words, rf"{_PER}|\w+ly|annual")
    money_and_length = has_word(words, _MONEY) and has_word(
        words.removesuffix(_km(heading)), _LENGTH
    )
    if per_load or money_and_length or (per_period and quantity == "cost"):
        return f"is taken as the {quantity} for each whole line and one of the {ours.load or unit}"
    return None


def _km(heading: str) -> str:
    """The remark of "Cost (km)", which is a distance and no rate."""
    remark = heading_words(_remark(heading))
    return "" if has_word(remark, _MONEY) else remark


def _remark(heading: str) -> str:
    return heading.removeprefix(without_unit(heading)).strip("()[]（） ")


def _unknown_words(heading: str) -> set[str]:
    """The words in a heading's brackets, or after its "per", that mean nothing to us."""
    words = heading_words(_remark(heading))
    if not words and (rate := has_word(heading_words(heading), "(/|per) .+")):
        words = rate[0]
    for pattern in (*_SHARES.values(), *_PERIODS.values(), *_LOADS.values(), *_SCALES.values()):
        words = re.sub(rf"(?<!\S)(?:{pattern})(?!\S)", "", words)
    return {word for word in Heading.of(words).subject if not re.fullmatch(_HARMLESS, word)}


def _first(words: str, patterns: dict[str, str]) -> str | None:
    return next((name for name, pattern in patterns.items() if has_word(words, pattern)), None)
