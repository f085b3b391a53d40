"""The command's layers as Processing outputs, styled when they load."""

from __future__ import annotations

from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsFeatureSink,
    QgsFields,
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterFeatureSink,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtXml import QDomDocument

from .job import Job


class LayerOutput(NamedTuple):
    """``table`` is the layer in the command's GeoPackage."""

    name: str
    label: str
    table: str
    by_default: bool = True

    @property
    def is_points(self) -> bool:
        return self.table.endswith("stations")


STATIONS_OUTPUT = LayerOutput("OUTPUT_STATIONS", "Stations, with the two ends", "stations")


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: str) -> None:
        super().__init__()
        self._style = style

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        document = QDomDocument()
        document.setContent(self._style)
        layer.importNamedStyle(document)
        layer.triggerRepaint()
        # The panel leaves a replaced legend folded, and heeds only a change of state.
        node = context.project() and context.project().layerTreeRoot().findLayer(layer.id())
        if node is not None:
            node.setExpanded(False)
            node.setExpanded(True)


# QGIS deletes a post-processor when it has done, but does not keep its Python half alive till then.
_stylers: list[_Styler] = []


def style_when_loaded(context: Any, layer_id: str, style: str) -> None:
    """``style`` is the text of a QML file."""
    _stylers.append(_Styler(style))
    context.layerToLoadOnCompletionDetails(layer_id).setPostProcessor(_stylers[-1])


def cancel_loading(context: Any, layer_id: str) -> None:
    layers = context.layersToLoadOnCompletion()
    layers.pop(layer_id, None)
    context.setLayersToLoadOnCompletion(layers)


def add_layer_output(algorithm: Any, output: LayerOutput) -> None:
    kinds = QgsProcessing.SourceType
    algorithm.addParameter(
        QgsProcessingParameterFeatureSink(
            output.name,
            output.label,
            kinds.TypeVectorPoint if output.is_points else kinds.TypeVectorLine,
            optional=True,
            createByDefault=output.by_default,
        )
    )


def deliver_layers(
    job: Job, package: Path, outputs: tuple[LayerOutput, ...], crs: Any
) -> dict[str, str]:
    """Fill each output that was asked for. One with no features exists, but does not load."""
    results = {}
    # The command picks each style: corridors look different with traffic, a flow or a ranking.
    styles = {
        row["f_table_name"]: row["styleQML"] for row in _open(package, "layer_styles").getFeatures()
    }
    for output in outputs:
        if not job.is_given(output.name):
            continue
        layer_id, count = _fill(job, package, output, crs)
        results[output.name] = layer_id
        if not job.context.willLoadLayerOnCompletion(layer_id):
            continue
        if not count:
            cancel_loading(job.context, layer_id)
        elif output.table in styles:
            style_when_loaded(job.context, layer_id, styles[output.table])
    return results


def _fill(job: Job, package: Path, output: LayerOutput, crs: Any) -> tuple[str, int]:
    layer = _open(package, output.table)
    # Where no station is listed the command writes no table; the lines' has the same fields.
    stem = output.table.replace("_stations", "")
    others = (_open(package, table) for table in (f"{stem}s", stem))
    model = next((one for one in chain([layer], others) if one.isValid()), layer)
    own = [field for field in model.fields() if field.name() != "fid"]
    fields = QgsFields()
    for field in own:
        fields.append(field)
    positions = [model.fields().indexOf(field.name()) for field in own]
    shape = QgsWkbTypes.Type.Point if output.is_points else QgsWkbTypes.Type.MultiLineString
    sink, layer_id = job.algorithm.parameterAsSink(
        job.parameters, output.name, job.context, fields, shape, model.crs() if own else crs
    )
    if sink is None:
        raise QgsProcessingException(job.algorithm.invalidSinkError(job.parameters, output.name))
    count = 0
    for count, feature in enumerate(layer.getFeatures() if layer.isValid() else (), 1):
        if job.feedback.isCanceled():
            raise QgsProcessingException("Cancelled.")
        values, geometry = feature.attributes(), feature.geometry()
        if not output.is_points:
            geometry.convertToMultiType()
        feature.setFields(fields)
        feature.setGeometry(geometry)
        feature.setAttributes([values[position] for position in positions])
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(
                f"Feature {count} of “{output.label}” cannot be written: {sink.lastError()}"
            )
    return layer_id, count


def _open(package: Path, table: str) -> Any:
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    return QgsVectorLayer(f"{package}|layername={table}", table, "ogr", options)
