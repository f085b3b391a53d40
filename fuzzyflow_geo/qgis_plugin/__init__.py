"""The QGIS plugin. It needs only QGIS, and leaves the work to the fuzzyflow-geo command."""

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. Nothing imports QGIS before it is called."""
    from .provider import Plugin

    return Plugin()
