"""The plugin and its Processing provider."""

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import COMMAND_SETTING, ICON
from .corridors import Corridors, Utilisation
from .demands import ManyDemands
from .flows import MaximumFlow, MinimumCostFlow
from .imports import ImportLayers, ImportOpenStreetMap
from .rankings import Closures, Upgrades

ALGORITHMS = (
    *(ImportLayers, ImportOpenStreetMap, Corridors, Utilisation),
    *(MaximumFlow, MinimumCostFlow, ManyDemands, Closures, Upgrades),
)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "fuzzyflow"

    def name(self) -> str:
        return "fuzzyflow-geo"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def defaultVectorFileExtension(self, hasGeometry: bool = True) -> str:
        # The only format of a saved network, whatever the user's default is.
        return "gpkg"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        setting = Setting(
            self.name(),
            COMMAND_SETTING,
            "Path of the fuzzyflow-geo command",
            "",
            valuetype=Setting.STRING,
            placeholder="Leave blank for the command that built this plugin",
        )
        ProcessingConfig.addSetting(setting)
        setting.read()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.settings.pop(COMMAND_SETTING, None)

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())


class Plugin:
    def __init__(self) -> None:
        self._provider = Provider()
        self._added = False

    def initProcessing(self) -> None:
        if not self._added:
            self._added = QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self._added:
            self._added = False
            QgsApplication.processingRegistry().removeProvider(self._provider)
