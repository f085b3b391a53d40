"""Putting the command's options on an algorithm's dialog."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDateTime,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from .options import OPTIONS, OWN_FLAGS, Kind, Option
from .passwords import LayerParameter

EXTRA_LABEL = "Extra command options"
_OTHER_FLAGS = {"STATIONS": "--stations", "ORIGIN": "--from", "DESTINATION": "--to"}


def add(algorithm: Any, parameter: Any, help_text: str, *, advanced: bool = False) -> None:
    parameter.setHelp(help_text)
    if advanced:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    algorithm.addParameter(parameter)


def add_options(algorithm: Any, *names: str, optional: bool = True) -> None:
    for name in names:
        option = OPTIONS[name]
        add(algorithm, _parameter(name, option, optional), option.help, advanced=option.advanced)


def options_of(algorithm: Any) -> dict[str, Option]:
    return {name: one for name, one in OPTIONS.items() if algorithm.parameterDefinition(name)}


def add_extra(algorithm: Any) -> None:
    add(
        algorithm,
        QgsProcessingParameterString("EXTRA", EXTRA_LABEL, optional=True),
        'Any other options of the command, such as --triples bounds or --unit "wagons/day".',
        advanced=True,
    )


def hint_for_flags(message: str, algorithm: Any) -> str:
    """Where in the dialog the options that a message mentions are found."""
    labels = {
        flag: algorithm.parameterDefinition(name).description()
        for name, flag in _OTHER_FLAGS.items()
        if algorithm.parameterDefinition(name)
    }
    for option in options_of(algorithm).values():
        # A tick gives its flag one value only.
        if option.kind != Kind.TICK:
            labels.setdefault(option.flag, option.label)
    flags = dict.fromkeys(re.findall(r"(?<!\S)--(?!help)[a-z]+(?:-[a-z]+)*", message))
    places = [
        f"{flag} is “{labels[flag]}”" if flag in labels else f"{flag} goes in “{EXTRA_LABEL}”"
        for flag in flags
        if flag in labels or flag not in OWN_FLAGS
    ]
    return f" (In QGIS, {'; '.join(places)}.)" if places else ""


def _parameter(name: str, option: Option, optional: bool) -> Any:
    numbers, files = QgsProcessingParameterNumber, QgsProcessingParameterFile
    dates, detail = QgsProcessingParameterDateTime, option.detail
    widgets: dict[Kind, tuple[Any, dict[str, Any]]] = {
        Kind.TEXT: (QgsProcessingParameterString, {}),
        Kind.LIST: (QgsProcessingParameterString, {}),
        Kind.FIELD: (QgsProcessingParameterField, {"parentLayerParameterName": detail}),
        Kind.NUMBER: (numbers, {"type": numbers.Type.Double, "minValue": 0, "maxValue": detail}),
        Kind.COUNT: (numbers, {"type": numbers.Type.Integer, "minValue": 1, "maxValue": detail}),
        # Words, not positions, so that a script says REVERSALS=stations.
        Kind.CHOICE: (QgsProcessingParameterEnum, {"options": detail, "usesStaticStrings": True}),
        Kind.TICK: (QgsProcessingParameterBoolean, {"defaultValue": False}),
        Kind.DATE: (dates, {"type": dates.Type.Date}),
        Kind.FILE: (files, {"fileFilter": detail}),
        Kind.FOLDER: (files, {"behavior": files.Behavior.Folder}),
        Kind.LAYER: (LayerParameter, {"types": [QgsProcessing.SourceType.TypeVector]}),
    }
    widget, settings = widgets[option.kind]
    parameter = widget(name, option.label, optional=optional, **settings)
    if option.kind == Kind.NUMBER:
        parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
    return parameter
