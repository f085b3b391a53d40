"""Ranking legacy code pages by how much their reading of some bytes looks like place names.

General detectors need running prose. Station lists are a few short proper names, so each
reading is costed here, roughly in nats, against the alphabets that its code page serves.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

_WESTERN = ("éèêàâçôîëûùïœ", "äöüßé", "áéíóúñü", "ãçáéíóõâêúô", "àèéìòùç", "åäöé", "æøåé")
_CENTRAL = ("łóęąśżńćź", "áíéěýřčšžůúňťď", "áíéýčšžľúňťôäď", "áéóöőüíúű", "ăâîşţ", "čšžćđ")
# Alphabets that use no ASCII letters list their commonest letters first.
_CYRILLIC = ("оаеинксрвлтяймпудыгьбзчіхжшцюёщфїєэъў",)
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1251": _CYRILLIC,
    "cp1254": ("ıüşçğöİâ",),
    "cp1257": ("ėšųįžūąčę", "āēīšūņļķžčģ", "äõüöšž"),
    "iso8859-2": _CENTRAL,
    "cp850": _WESTERN,
    "cp852": _CENTRAL,
    "cp866": _CYRILLIC,
    "koi8-r": _CYRILLIC,
    "cp1253": ("αοιρνετκςλσμάίπηυόέγδήωθύχβφώξζψϊ",),
}
# The two-byte codes of each standard's everyday characters, and the cost of one of them.
_EVERYDAY = {
    "cp932": ((0x8140, 0x8396, 5.0), (0x8440, 0x8491, 7.2), (0x889F, 0x9872, 7.0)),
    "gbk": ((0xA1A1, 0xA3FE, 8.0), (0xA7A1, 0xA8BA, 7.2), (0xB0A1, 0xD7F9, 7.2)),
    "cp949": ((0xA1A1, 0xA3FE, 8.0), (0xACA1, 0xACF1, 7.2), (0xB0A1, 0xC8FE, 6.6)),
    "cp950": ((0xA140, 0xA1FE, 8.0), (0xA440, 0xC67E, 7.6)),
    "euc_jp": ((0xA1A1, 0xA5F6, 6.0), (0xB0A1, 0xCFD3, 7.2)),
}
_HANDICAP = {"cp1252": 0.0, "cp1251": 0.5, "cp1250": 1.0, "cp932": 1.0, "gbk": 1.0}
_RARER_PAGE = 3.0
_SIGNS = "°±–—’‘“”„«»№€£²·×§…\xa0"
_ASCII, _SIGN, _FOREIGN, _JUNK = 3.0, 4.5, 9.0, 14.0
_MISFIT = 6.0
_WORD = re.compile(rb"[^\x00-\x2f\x3a-\x3f]+")
_SAMPLE_WORDS = 500

CODE_PAGES = (*_ALPHABETS, *_EVERYDAY)


def sample_words(values: Sequence[bytes]) -> list[bytes]:
    """Return distinct words with non-ASCII bytes, taken evenly from all the values."""
    words: dict[bytes, None] = {}
    for value in values[:: max(1, len(values) // _SAMPLE_WORDS)]:
        words.update((word, None) for word in _WORD.findall(value) if not word.isascii())
    found = list(words)
    return found[:: max(1, len(found) // _SAMPLE_WORDS)]


def reading_cost(words: Sequence[bytes], page: str) -> float:
    """Say how unlikely the words are in a code page. Lower is likelier."""
    text = " ".join(word.decode(page, "replace") for word in words)
    counts = Counter(text)
    foreign = {letter: count for letter, count in counts.items() if not letter.isascii()}
    cost = _HANDICAP.get(page, _RARER_PAGE) + _ASCII * (len(text) - sum(foreign.values()))
    if page in _EVERYDAY:
        cost += sum(count * _ideograph_cost(letter, page) for letter, count in foreign.items())
        return cost + _MISFIT * len(re.findall(r"[a-z][^\0-ɏ]|[^\0-ɏ](?=[a-z])", text))
    latin = len(_ALPHABETS[page][0]) < 20
    cost += min(
        sum(count * _letter_cost(letter, alphabet, latin) for letter, count in foreign.items())
        for alphabet in _ALPHABETS[page]
    )
    pairs = Counter(pairwise(text))
    return cost + sum(count * _pair_cost(*pair, latin) for pair, count in pairs.items())


def _ideograph_cost(character: str, page: str) -> float:
    code = character.encode(page, "ignore")
    if len(code) == 1:
        return _MISFIT if "ｦ" <= character <= "ﾟ" else _JUNK
    if len(code) != 2:
        return 2 * _JUNK
    if page in ("gbk", "cp949") and code[1] < 0xA1:
        return _JUNK
    number = int.from_bytes(code)
    return next((cost for low, high, cost in _EVERYDAY[page] if low <= number <= high), _JUNK)


def _letter_cost(character: str, alphabet: str, latin: bool) -> float:
    rank = max(alphabet.find(character), alphabet.find(character.lower()))
    if rank >= 0:
        shape = 0.4 if character.isupper() else 0.0
        return shape + (2.2 + 0.6 * math.log1p(rank) if latin else 2.2 + 0.09 * rank)
    if character in _SIGNS:
        return _SIGN
    return _FOREIGN if character.isalpha() else _JUNK


def _pair_cost(first: str, second: str, latin: bool) -> float:
    if (first.isascii() and second.isascii()) or not (first.isalpha() or second.isalpha()):
        return 0.0
    if not (first.isalpha() and second.isalpha()):
        sign = second if first.isalpha() else first
        return 0.0 if sign.isascii() or sign in "’–\xa0" else _MISFIT / 2
    cost = _MISFIT if first.islower() and second.isupper() else 0.0
    if latin:
        return cost + (0.0 if first.isascii() or second.isascii() else 2.0)
    return cost + (_MISFIT if first.isascii() or second.isascii() else 0.0)
