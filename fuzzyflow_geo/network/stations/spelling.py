"""Ever looser spellings of a name, under which two names count as the same."""

import re
import unicodedata

from anyascii import anyascii

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_NOT_A_LETTER = re.compile(r"[\s\-‐-―_.,'’`´\"«»()/·]+")
_LAST_LATIN = 0x2FF
_LATIN_EXTENDED = range(0x1E00, 0x1F00)


def is_latin(text: str) -> bool:
    return text.isascii() or all(
        ord(char) <= _LAST_LATIN or ord(char) in _LATIN_EXTENDED for char in text if char.isalpha()
    )


def plain(name: str) -> str:
    """Without letter case, spaces, hyphens or other punctuation."""
    return _NOT_A_LETTER.sub("", unicodedata.normalize("NFKC", name).casefold()) or name


def unaccented(name: str) -> str:
    """Also without accents, in the name's own script."""
    text = plain(name)
    if is_latin(text):
        return plain(anyascii(text))
    parts = unicodedata.normalize("NFD", text)
    # Only the accents of European scripts: the marks on kana make other syllables.
    return "".join(char for char in parts if not "\u0300" <= char <= "\u036f")


def umlauts_spelled_out(name: str) -> str:
    """As German is typed without umlauts: Köln as Koeln."""
    return unaccented(plain(name).translate(_UMLAUTS))


def romanised(name: str) -> str:
    """In Latin letters, without the differences between the usual ways of romanising."""
    text = re.sub(r"[yj]", "i", plain(anyascii(name))).replace("kh", "h").replace("ie", "e")
    return re.sub(r"i+", "i", text)
