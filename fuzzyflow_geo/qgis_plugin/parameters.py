"""Parameters that stand for one option of the command each."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from qgis.core import (
    QgsProcessingParameterDefinition,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

VALUE_FORMS = "Write 45, 45+-8, 37..45..53 (low, most plausible, high) or (45, 8, 8)."


class Option(NamedTuple):
    """Text, unless it is a field of a layer parameter, a number up to ``most``, or a file."""

    flag: str
    label: str
    help: str
    field_of: str = ""
    most: float = 0
    file_filter: str = ""
    advanced: bool = False


OPTIONS = {
    "NAME_FIELD": Option(
        "--name-field", "Station name field", "By default it is detected.", field_of="STATIONS"
    ),
    "CAPACITY_FIELD": Option(
        "--capacity",
        "Capacity field",
        "By default the field called capacity. Its range is read from the fields beside it that "
        "end in _left and _right, or _min and _max. Lines with no capacity get an assumed one.",
        field_of="LINES",
    ),
    "COST_FIELD": Option(
        "--cost",
        "Cost field",
        "The cost of one train on the line. By default the field called cost, or the length in km.",
        field_of="LINES",
    ),
    "DIRECTION_FIELD": Option(
        "--direction",
        "Direction field",
        "Holds forward, backward, both or closed. By default the field called direction or "
        "oneway; without one, lines are two-way.",
        field_of="LINES",
        advanced=True,
    ),
    "THROUGHPUT_FIELD": Option(
        "--throughput",
        "Station throughput field",
        "What a station can pass. By default the field called throughput, or no limit.",
        field_of="STATIONS",
        advanced=True,
    ),
    "CAPACITY": Option("--capacity", "One capacity for every line", VALUE_FORMS, advanced=True),
    "PROFILE": Option(
        "--profile",
        "Capacity profile",
        "Rules for lines that state no capacity. `fuzzyflow-geo profile` prints the default.",
        file_filter="TOML files (*.toml)",
        advanced=True,
    ),
    "SNAP": Option(
        "--snap",
        "Snap distance in metres",
        "A loose end this close to another line joins it. By default 1, or a saved network's own.",
        most=1e6,
        advanced=True,
    ),
    "STATION_RADIUS": Option(
        "--station-radius",
        "Station radius in metres",
        "A station is every track this close. By default 200, or a saved network's own.",
        most=1e6,
        advanced=True,
    ),
    "PLACE": Option("--place", "Place to download", "A name such as Kemerovo Oblast."),
    "DEMAND": Option("--demand", "Demand, such as 45 or 45+-8", VALUE_FORMS),
    "ADD": Option("--add", "Capacity to try adding, such as 10", VALUE_FORMS),
    "TARGET": Option("--target", "Flow to reach, such as 60", VALUE_FORMS),
    "CERTAINTY": Option(
        "--certainty",
        "Certainty of reaching it",
        "1, the default, is in every case; 0 is in the most plausible case.",
        most=1,
    ),
    "PRICE_FIELD": Option(
        "--price",
        "Price field",
        "The price of one more unit of capacity on the line. By default its length in km.",
        field_of="LINES",
        advanced=True,
    ),
}
EXTRA_LABEL = "Extra command options"


def add(algorithm: Any, parameter: Any, help_text: str, *, advanced: bool = False) -> None:
    parameter.setHelp(help_text)
    if advanced:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    algorithm.addParameter(parameter)


def add_options(algorithm: Any, *names: str, optional: bool = True) -> None:
    for name in names:
        option = OPTIONS[name]
        add(algorithm, _parameter(name, option, optional), option.help, advanced=option.advanced)


def add_extra(algorithm: Any) -> None:
    add(
        algorithm,
        QgsProcessingParameterString("EXTRA", EXTRA_LABEL, optional=True),
        'Any other options of the command, such as --triples bounds or --unit "wagons/day".',
        advanced=True,
    )


def hint_for_flags(message: str, algorithm: Any) -> str:
    """Where in the dialog the options that a message mentions are found."""
    labels = {"--stations": "Stations"} if algorithm.parameterDefinition("STATIONS") else {}
    for name, option in OPTIONS.items():
        if algorithm.parameterDefinition(name):
            labels.setdefault(option.flag, option.label)
    flags = dict.fromkeys(re.findall(r"(?<= )--(?!help)[a-z]+(?:-[a-z]+)*", message))
    places = [
        f"{flag} is “{labels[flag]}”" if flag in labels else f"{flag} goes in “{EXTRA_LABEL}”"
        for flag in flags
    ]
    return f" (In QGIS, {'; '.join(places)}.)" if places else ""


def _parameter(name: str, option: Option, optional: bool) -> Any:
    if option.field_of:
        return QgsProcessingParameterField(
            name, option.label, parentLayerParameterName=option.field_of, optional=optional
        )
    if option.most:
        kind = QgsProcessingParameterNumber.Type.Double
        number = QgsProcessingParameterNumber(
            name, option.label, kind, optional=optional, minValue=0, maxValue=option.most
        )
        number.setMetadata({"widget_wrapper": {"decimals": 2}})
        return number
    if option.file_filter:
        return QgsProcessingParameterFile(
            name, option.label, optional=optional, fileFilter=option.file_filter
        )
    return QgsProcessingParameterString(name, option.label, optional=optional)
