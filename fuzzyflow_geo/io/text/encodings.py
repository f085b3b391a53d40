"""Deciding which encoding some text is in, and saying how sure that is."""

import codecs
import re
from collections.abc import Sequence

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.io.text.code_pages import CODE_PAGES, reading_cost, sample_words
from fuzzyflow_geo.network.layer import Note

# Files that name the first are written, in practice, in its Windows superset.
_SUPERSETS = {
    "iso8859-1": "cp1252",
    "shift_jis": "cp932",
    "gb2312": "gbk",
    "euc_kr": "cp949",
    "big5": "cp950",
    "utf-8-sig": "utf-8",
}
# Legacy text is valid UTF-8 by chance only when it is shorter than this.
_CONVINCING_UTF8_CHARACTERS = 4
_CLOSE_CALL = 5.0
_CLEARLY_WRONG = 20.0
_IMPLAUSIBLE_PER_BYTE = 5.5


def codec_name(label: str) -> str | None:
    """Return Python's name for an encoding as people and .cpg files spell it."""
    label = re.sub(r"^(ansi|oem|windows|win)[\s_-]*(?=\d)", "", label.strip().lower())
    label = re.sub(r"^8859[_-]?(?=\d)", "iso8859-", label)
    try:
        name = codecs.lookup(f"cp{label}" if label.isdigit() else label).name
        "a".encode(name)
    except (LookupError, ValueError):
        return None
    return name


def requested_codec(encoding: str) -> str:
    """Check the value of --encoding."""
    name = codec_name(encoding)
    if name is None:
        raise InputError(
            f"--encoding {encoding!r} is not a known encoding. "
            "Try utf-8, cp1250, cp1251, cp1252, cp932 or gbk."
        )
    return name


def choose_encoding(
    values: Sequence[bytes],
    source: str,
    *,
    requested: str | None = None,
    declared: str | None = None,
    may_be_cut: bool = False,
) -> tuple[str, tuple[Note, ...]]:
    """Return the encoding of the non-ASCII values of one file, and what was assumed.

    With `may_be_cut`, a value may end in half a character, as fixed-width fields do.
    """
    asked = requested_codec(requested) if requested else None
    stated = codec_name(declared) if declared else None
    stated = _SUPERSETS.get(stated or "", stated)
    if not values:
        return "utf-8", ()

    sample = b"\n".join(values[:: max(1, len(values) // 1000)]).decode("utf-8", "replace")
    stray_bytes = sample.count("\ufffd")
    utf8_characters = len(sample) - len(sample.encode("ascii", "ignore")) - stray_bytes

    def fits(codec: str) -> bool:
        # With no whole letter to go by, the é of a legacy "Café" would pass for half of one.
        lenient = may_be_cut and (codec != "utf-8" or utf8_characters > 0)
        return all(_decodes(value, codec, lenient) for value in values)

    def saying(codec: str, text: str, *, warning: bool) -> tuple[str, tuple[Note, ...]]:
        return codec, (Note(f"{source}: {text}", warning),)

    is_utf8 = fits("utf-8")
    surely_utf8 = is_utf8 and utf8_characters >= _CONVINCING_UTF8_CHARACTERS
    if asked and not asked.startswith("utf-8") and surely_utf8:
        # One option serves all the files of a run, and they may differ.
        return saying("utf-8", f"the text is UTF-8, so --encoding {asked} was not applied.",
                      warning=True)  # fmt: skip
    if asked:
        if not fits(asked):
            raise InputError(
                f"{source}: the text is not in {asked}. Correct --encoding, or leave it out "
                "to have the encoding detected."
            )
        return asked, ()
    if is_utf8:
        if stated == "utf-8" or not may_be_cut:
            return "utf-8", ()
        if stated is None:
            return saying("utf-8", "no encoding is stated; the text is UTF-8.", warning=False)
        if surely_utf8 or stated in ("cp1252", "ascii") or not fits(stated):
            text = f"the file states {stated}, but its text is UTF-8 and was read so."
            return saying("utf-8", text, warning=not surely_utf8)

    whole = sum(_decodes(value, "utf-8", False) for value in values)
    if not is_utf8 and (whole > len(values) / 2 or utf8_characters > 3 * stray_bytes):
        return saying(
            "utf-8",
            f"the text is UTF-8, but {len(values) - whole:,} values or lines are not; their "
            "unreadable letters show as �. Retype them, or give --encoding.",
            warning=True,
        )

    words = sample_words(values)
    costs = {page: reading_cost(words, page) for page in CODE_PAGES}
    ranked = [page for page in sorted(costs, key=costs.__getitem__) if fits(page)]
    if stated and fits(stated):
        least = costs[ranked[0]] if ranked else float("inf")
        margin = max(_CLEARLY_WRONG, 0.15 * least)
        if stated not in costs or costs[stated] - least < margin:
            return stated, ()
    if not ranked or costs[ranked[0]] > _IMPLAUSIBLE_PER_BYTE * len(b" ".join(words)) + 10:
        ranked = [page for page in _other_scripts(values) if fits(page)]
    if not ranked:
        raise InputError(
            f"{source}: the text is not UTF-8, and its encoding cannot be told. "
            "Give it with --encoding (such as cp1251), or save the file as UTF-8."
        )
    cause = f"the file states {stated}, which does not fit" if stated else "the text is not UTF-8"
    return saying(ranked[0], f"{cause}; {_describe_guess(words, ranked, costs)}", warning=True)


def _decodes(value: bytes, codec: str, may_be_cut: bool) -> bool:
    try:
        value.decode(codec)
    except UnicodeDecodeError as error:
        cut = error.reason.startswith(("unexpected end", "incomplete"))
        return may_be_cut and cut
    except UnicodeError:
        return False
    return True


def _other_scripts(values: Sequence[bytes]) -> list[str]:
    from charset_normalizer import from_bytes

    best = from_bytes(b"\n".join(values[:2000])).best()
    return [best.encoding] if best and best.coherence > 0 else []


def _describe_guess(words: Sequence[bytes], ranked: list[str], costs: dict[str, float]) -> str:
    best = ranked[0]

    def shown(word: bytes, page: str) -> str:
        return repr(word.decode(page, "ignore")[:30])

    for rival in ranked[1:]:
        if costs.get(rival, float("inf")) - costs.get(best, 0) > _CLOSE_CALL:
            break
        for word in words:
            if shown(word, rival) != shown(word, best):
                return (
                    f"it was read as {best} ({shown(word, best)}) but may as well be {rival} "
                    f"({shown(word, rival)}). Give --encoding to decide."
                )
    return f"it was read as {best} ({shown(words[0], best)}). If that is wrong, give --encoding."
