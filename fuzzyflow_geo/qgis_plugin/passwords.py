"""Keeping a database's password out of messages, logs and the history."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameters,
)

# A setting of a connection, or the user:password@ of an address, whole or without its start.
_PASSWORD = re.compile(r"(?i)(password|pwd)\s*=|:[^\s@]+@")


def holds_password(text: str) -> bool:
    return bool(_PASSWORD.search(re.sub(r"\w+://", "", text)))


class LayerParameter(QgsProcessingParameterFeatureSource):
    """QGIS's dialog logs each layer's address. One with a password is logged by its id instead."""

    def valueAsPythonString(self, value: Any, context: Any) -> str:
        text = str(super().valueAsPythonString(value, context))
        if not holds_password(text):
            return text
        is_part = isinstance(value, QgsProcessingFeatureSourceDefinition)
        source = value.source if is_part else value
        layer = QgsProcessingParameters.parameterAsVectorLayer(self, {self.name(): source}, context)
        shown = repr(layer.id() if layer is not None and layer.project() else "…")
        if not is_part:
            return shown
        part = (
            f"selectedFeaturesOnly={value.selectedFeaturesOnly}, featureLimit={value.featureLimit}"
        )
        return f"QgsProcessingFeatureSourceDefinition({shown}, {part})"
