"""Telling that a download is only one page of what its server holds."""

import re

from fuzzyflow_geo.network.layer import Note

# ArcGIS puts its flag at the top, under "properties" or under "metadata".
_ARCGIS_FLAG = re.compile(r'"exceededTransferLimit"\s*:\s*"?(?:true|True|1)\b')
# WFS 2 and OGC API Features state both counts, as XML attributes or JSON members.
_COUNTS = tuple(
    re.compile(rf"""{name}"?\s*[:=]\s*["']?(\d{{1,18}})""")
    for name in ("numberReturned", "numberMatched")
)


def paging_notes(text: str, source: str) -> tuple[Note, ...]:
    """A warning, if the text of a JSON or GML file says that features were held back."""
    returned, matched = (count.search(text) for count in _COUNTS)
    if _ARCGIS_FLAG.search(text):
        sign = "it says exceededTransferLimit"
    elif returned and matched and int(returned[1]) < int(matched[1]):
        sign = f"it holds {int(returned[1]):,} of {int(matched[1]):,} features"
    else:
        return ()
    warning = (
        f"{source}: the server cut this download short ({sign}), so lines or stations may be "
        "missing. Download the whole layer, or give all its pages together."
    )
    return (Note(warning, warning=True),)
