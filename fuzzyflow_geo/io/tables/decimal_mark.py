"""Telling which decimal mark a table uses."""

import re

import pandas as pd

from fuzzyflow_geo.io.tables.sheets import Sheet


def decimal_comma(frame: pd.DataFrame, sheet: Sheet) -> bool | None:
    """Judge by numbers such as 1,5 and 1.234,5; one such as 1,234 shows nothing."""
    texts = [re.sub(r"±|\+/?-|\.\.", "\n", "\n".join(set(frame[name]))) for name in frame.columns]

    def shows(text: str, mark: str, other: str) -> bool:
        grouped = rf"\d{{1,3}}(?:[{other} \xa0\u202f']\d{{3}})+[{mark}]\d+"
        plain = rf"(?![1-9]\d{{0,2}}[{mark}]\d{{3}} *$)\d+[{mark}]\d+"
        return bool(re.search(rf"(?m)^ *[-−]?(?:{grouped}|{plain}) *$", text))

    commas = any(shows(text, ",", ".") for text in texts)
    points = [shows(text, ".", ",") for text in texts]
    if commas:
        return None if any(points) or sheet.has_fractions else True
    if sheet.delimiter == ",":
        return False if any(re.search(r"(?m)^ *-?\d+\.\d+ *$", text) for text in texts) else None
    # Points in one column, which may hold ids such as 1.2, do not explain 1,250 in another.
    unexplained = any(
        not shown and re.search(r"(?m)^ *-?\d+,\d{3} *$", text)
        for text, shown in zip(texts, points, strict=True)
    )
    return False if (any(points) or sheet.has_fractions) and not unexplained else None
