"""Damping and period from a free decay."""

from analysis.decay.analyse import analyse_decay, analyse_record, analyse_releases
from analysis.decay.damping.pooling import pool
from analysis.decay.result import DecayResult
from analysis.decay.settings import DecaySettings

__all__ = ["DecayResult", "DecaySettings", "analyse_decay", "analyse_record", "analyse_releases", "pool"]
