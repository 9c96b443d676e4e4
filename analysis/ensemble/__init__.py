"""Statistics of an ensemble of records, with intervals that allow for the dependence within each."""

from analysis.ensemble.analyse import ensemble_statistics
from analysis.ensemble.compare import compare_ensembles
from analysis.ensemble.result import EnsembleResult

__all__ = ["EnsembleResult", "compare_ensembles", "ensemble_statistics"]
