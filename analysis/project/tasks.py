"""The work done on a project. A bad input becomes a Failure here, so that it stops nothing else."""

from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay import DecayResult, analyse_record
from analysis.project.model import Data, Run


def conditioned(data: Data) -> Record | Failure:
    try:
        return data.record
    except Exception as error:
        return Failure.of(data.raw.name, error)


def decay_of(run: Run, particulars: Particulars) -> DecayResult | Failure:
    try:
        return analyse_record(run.data.record, run.decay, particulars)
    except Exception as error:
        return Failure.of(run.name, error)
