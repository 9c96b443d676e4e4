"""The work done on a project. A bad input becomes a Failure here, so that it stops nothing else."""

from pathlib import Path

from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay import DecayResult, analyse_record
from analysis.project.model import Data, Run, Unread
from analysis.readers import ImportOptions, read_records


def load(path: Path, options: ImportOptions) -> list[Data | Unread]:
    try:
        return [Data(record, options) for record in read_records(path, options)]
    except Exception as error:
        return [Unread(path.resolve(), Failure.of(path.name or str(path), error))]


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
