"""The parameters that stand for one option of the command each, with their wording."""

from __future__ import annotations

from enum import Enum, auto
from typing import Any, NamedTuple

VALUE_FORMS = (
    "Write 45 if you are sure, or a range: 45+-8, or 37..45..53 (at least, most plausibly, "
    "at most)."
)
_TABLES = "*.csv *.tsv *.txt *.xlsx *.xls *.ods"
_TABLE_FILES = f"Tables ({_TABLES});;All files (*.*)"
_TOML_FILES = "TOML files (*.toml)"
_SEVERAL = "Put ; between several."
_AS_SHOWN = "Unsaved edits, filters and selections count."


class Kind(Enum):
    """The comments say what an option's ``detail`` is."""

    TEXT = auto()
    LIST = auto()
    FIELD = auto()  # the parameter of its layer
    NUMBER = auto()  # the largest
    COUNT = auto()  # the largest
    CHOICE = auto()  # the choices
    TICK = auto()  # the flag's value when it is ticked
    DATE = auto()
    FILE = auto()  # the file dialog's filter
    FOLDER = auto()
    LAYER = auto()


class Option(NamedTuple):
    flag: str
    label: str
    help: str
    kind: Kind = Kind.TEXT
    detail: Any = None
    advanced: bool = False


def _field(flag: str, label: str, help_text: str, of: str = "LINES") -> Option:
    return Option(flag, label, help_text, Kind.FIELD, of)


def _advanced(**options: Option) -> dict[str, Option]:
    return {name: option._replace(advanced=True) for name, option in options.items()}


_COLUMNS = {
    "NAME_FIELD": _field(
        "--name-field", "Station name field", "By default it is detected.", of="STATIONS"
    ),
    "CAPACITY_FIELD": _field(
        "--capacity",
        "Capacity field",
        "By default the field called capacity. Its range is read from the fields beside it that "
        "end in _left and _right, or _min and _max. Lines with no capacity get an assumed one.",
    ),
    "COST_FIELD": _field(
        "--cost",
        "Cost field",
        "The cost of one train on the line. By default the field called cost, or the length in km.",
    ),
    **_advanced(
        TRACKS_FIELD=_field(
            "--tracks",
            "Number of tracks field",
            "Where one line stands for several tracks. Usual names, such as tracks, are detected.",
        ),
        DIRECTION_FIELD=_field(
            "--direction",
            "Direction field",
            "Holds forward, backward, both or closed. By default the field called direction or "
            "oneway; without one, lines are two-way.",
        ),
        THROUGHPUT_FIELD=_field(
            "--throughput",
            "Station throughput field",
            "What a station can pass. By default the field called throughput, or no limit.",
            of="STATIONS",
        ),
        TRAFFIC_FIELD=_field(
            "--traffic", "Today's traffic: a field of the lines", "The trains on each line."
        ),
        TRACKS=Option(
            "--tracks", "One number of tracks for every line", "2 is double track.", Kind.COUNT, 40
        ),
        DRAWN=Option(
            "--drawn",
            "The lines are drawn as",
            "tracks: double track is two lines. routes: it is one. By default it is detected.",
            Kind.CHOICE,
            ("tracks", "routes"),
        ),
    ),
}
_NETWORK = {
    "PROFILE_NAME": Option(
        "--profile",
        "Kind of railway",
        "Narrows the capacities that are assumed. By default their range covers every kind.",
        Kind.CHOICE,
        ("mixed", "suburban", "heavy-freight"),
    ),
    "TABLE_LAYER": Option(
        "--table",
        "Known capacities: a layer",
        "A Corridors layer in which you corrected tracks or capacity, or a table with the fields "
        f"from, to and capacity. {_AS_SHOWN}",
        Kind.LAYER,
    ),
    "TRAFFIC": Option(
        "--traffic",
        "Today's traffic: a GTFS zip, or counts",
        "Answers are then for the room that these trains leave. A table has the columns from, to "
        "and trains. Advanced parameters take a folder, a layer or a field too, and all add up.",
        Kind.FILE,
        f"Timetables and tables (*.zip {_TABLES});;All files (*.*)",
    ),
    "DATE": Option(
        "--date", "Day of the timetable", "By default a busy weekday, which is named.", Kind.DATE
    ),
    **_advanced(
        TRAFFIC_FOLDER=Option(
            "--traffic", "Today's traffic: a GTFS folder", "An unzipped timetable.", Kind.FOLDER
        ),
        TRAFFIC_LAYER=Option(
            "--traffic",
            "Today's traffic: a layer of counts",
            f"With the fields from, to and trains, or id and trains. {_AS_SHOWN}",
            Kind.LAYER,
        ),
        TABLE=Option(
            "--table",
            "Known capacities: a file",
            "A filled-in list of corridors, or a table by line id or by from and to station.",
            Kind.FILE,
            _TABLE_FILES,
        ),
        CAPACITY=Option("--capacity", "One capacity for every line", VALUE_FORMS),
        PROFILE=Option(
            "--profile",
            "Capacity profile",
            "Your own rules for lines that state no capacity. `fuzzyflow-geo profile` prints ours.",
            Kind.FILE,
            _TOML_FILES,
        ),
        SNAP=Option(
            "--snap",
            "Snap distance in metres",
            "A loose end this close to another line joins it. By default 1, or a saved network's.",
            Kind.NUMBER,
            1e6,
        ),
        STATION_RADIUS=Option(
            "--station-radius",
            "Station radius in metres",
            "A station is every track this close. By default 200, or a saved network's own.",
            Kind.NUMBER,
            1e6,
        ),
    ),
}
_SCENARIO = {
    "CLOSE": Option(
        "--close",
        "What if these are closed",
        "A station, A..B for the line between two stations, or a corridor's id. " + _SEVERAL,
        Kind.LIST,
    ),
    "SET_TRACKS": Option(
        "--set-tracks",
        "What if these have other tracks",
        "A..B=2 doubles the line between two stations. A corridor's id works too. " + _SEVERAL,
        Kind.LIST,
    ),
    **_advanced(
        SCENARIO=Option(
            "--scenario",
            "Scenario file",
            "Closures, new links and changed capacities.",
            Kind.FILE,
            _TOML_FILES,
        )
    ),
}
_OWN = {
    "PLACE": Option("--place", "Place to download", "A name such as Kemerovo Oblast."),
    "FERRIES": Option(
        "--railway",
        "Include train ferries",
        "For OpenStreetMap data. Check their capacity, which depends on the sailings.",
        Kind.TICK,
        "rail,ferry",
    ),
    "DEMAND": Option("--demand", "Demand, such as 45 or 45+-8", VALUE_FORMS),
    "DEMANDS": Option(
        "--demands",
        "Demands: a file",
        "The columns from, to and demand, or a matrix of origins by destinations.",
        Kind.FILE,
        _TABLE_FILES,
    ),
    "DEMANDS_LAYER": Option(
        "--demands",
        "Demands: or a layer",
        f"With the fields from, to and demand. {_AS_SHOWN}",
        Kind.LAYER,
    ),
    "ADD": Option(
        "--add",
        "Capacity to try adding, such as 10",
        f"With neither this nor a flow to reach, one more track is tried. {VALUE_FORMS}",
    ),
    "TARGET": Option("--target", "Flow to reach, such as 60", VALUE_FORMS),
    "CERTAINTY": Option(
        "--certainty",
        "Certainty of reaching it",
        "1, the default, is in every case; 0 is in the most plausible case.",
        Kind.NUMBER,
        1,
    ),
    "REVERSALS": Option(
        "--reversals",
        "Where trains may reverse",
        "By default anywhere, with a warning if they do so away from a station.",
        Kind.CHOICE,
        ("anywhere", "stations", "none"),
    ),
    "MAX_DETOUR": Option(
        "--max-detour",
        "Longest detour, such as 1.5",
        "Uses only track on routes at most this many times as long as the shortest.",
        Kind.NUMBER,
        1e6,
    ),
    **_advanced(
        PRICE_FIELD=_field(
            "--price",
            "Price field",
            "The price of one more unit of capacity on the line. By default its length in km.",
        )
    ),
}
OPTIONS = {**_COLUMNS, **_NETWORK, **_SCENARIO, **_OWN}
# A command either has these on its dialog, or does not take them.
OWN_FLAGS = {option.flag for option in _OWN.values() if option.kind != Kind.TICK}
COLUMN_OPTIONS, NETWORK_OPTIONS, SCENARIO_OPTIONS = map(tuple, (_COLUMNS, _NETWORK, _SCENARIO))
