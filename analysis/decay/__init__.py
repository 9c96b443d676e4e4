"""Damping and period from a free decay."""

from analysis.decay.analyse import analyse_decay, analyse_record
from analysis.decay.result import DecayResult
from analysis.decay.settings import DecaySettings

__all__ = ["DecayResult", "DecaySettings", "analyse_decay", "analyse_record"]
