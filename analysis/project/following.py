"""Reading a text record again while it is being written."""

from dataclasses import replace

from analysis.core.errors import InputError
from analysis.project.model import Data, Project
from analysis.readers.growing import GrowingFile


def read_so_far(file: GrowingFile) -> Data | InputError:
    try:
        return Data(file.read(), file.options)
    except InputError as error:
        return error


def grown(project: Project, data: Data) -> Project:
    """With the newer data, if it has that file, read in the same way."""
    run = project.run_of(data.raw)
    if run and run.data.options == data.options:
        return project.with_run(replace(run, data=replace(run.data, raw=replace(data.raw, name=run.name))))
    return project.opened(data) if any(str(file.path) == data.raw.path for file in project.unread) else project
