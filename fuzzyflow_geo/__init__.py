"""Rail capacity planning under uncertainty.

What ``__all__`` lists is public. Every other module and name is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fuzzyflow_geo.errors import FuzzyFlowError, InfeasibleError, InputError

if TYPE_CHECKING:
    from fuzzyflow_geo.analysis.demands.question import assign
    from fuzzyflow_geo.analysis.demands.result import AssignResult
    from fuzzyflow_geo.analysis.flows.questions import max_flow, min_cost_flow
    from fuzzyflow_geo.analysis.flows.result import FlowResult
    from fuzzyflow_geo.analysis.listing.question import corridors
    from fuzzyflow_geo.analysis.listing.result import CorridorsResult
    from fuzzyflow_geo.analysis.matrix import MatrixResult, matrix
    from fuzzyflow_geo.analysis.quality import QualityResult, check_network
    from fuzzyflow_geo.analysis.rankings.closures import ClosuresResult, closures
    from fuzzyflow_geo.analysis.rankings.upgrades import UpgradesResult, upgrades
    from fuzzyflow_geo.analysis.result import Result
    from fuzzyflow_geo.fuzzy.answer import FuzzyAnswer
    from fuzzyflow_geo.fuzzy.triangular import Triangular
    from fuzzyflow_geo.io.read import read_network
    from fuzzyflow_geo.io.saved.layout import save_network
    from fuzzyflow_geo.network.rail_network import RailNetwork

__version__ = "1.1.0"
__all__ = [
    "AssignResult",
    "ClosuresResult",
    "CorridorsResult",
    "FlowResult",
    "FuzzyAnswer",
    "FuzzyFlowError",
    "InfeasibleError",
    "InputError",
    "MatrixResult",
    "QualityResult",
    "RailNetwork",
    "Result",
    "Triangular",
    "UpgradesResult",
    "assign",
    "check_network",
    "closures",
    "corridors",
    "matrix",
    "max_flow",
    "min_cost_flow",
    "read_network",
    "save_network",
    "upgrades",
]

# Loaded on first use, so that --help and worker processes start without geopandas.
_MODULES = {
    "AssignResult": "analysis.demands.result",
    "ClosuresResult": "analysis.rankings.closures",
    "CorridorsResult": "analysis.listing.result",
    "FlowResult": "analysis.flows.result",
    "FuzzyAnswer": "fuzzy.answer",
    "MatrixResult": "analysis.matrix",
    "QualityResult": "analysis.quality",
    "RailNetwork": "network.rail_network",
    "Result": "analysis.result",
    "Triangular": "fuzzy.triangular",
    "UpgradesResult": "analysis.rankings.upgrades",
    "assign": "analysis.demands.question",
    "check_network": "analysis.quality",
    "closures": "analysis.rankings.closures",
    "corridors": "analysis.listing.question",
    "matrix": "analysis.matrix",
    "max_flow": "analysis.flows.questions",
    "min_cost_flow": "analysis.flows.questions",
    "read_network": "io.read",
    "save_network": "io.saved.layout",
    "upgrades": "analysis.rankings.upgrades",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
