"""Reading a text record again while it is being written."""

from dataclasses import replace
from pathlib import Path

from analysis.core.errors import InputError
from analysis.project.model import Data, Project
from analysis.readers import ImportOptions
from analysis.readers.registry import open_source, readable_records


def read_so_far(path: Path, options: ImportOptions) -> Data | InputError:
    """Its whole lines. An error may pass, as when only the header is written yet."""
    try:
        return Data(readable_records(open_source(path, growing=True), options)[0], options)
    except InputError as error:
        return error


def grown(project: Project, data: Data) -> Project:
    """With the newer data, if it has that file, read in the same way."""
    run = project.run_of(data.raw)
    if run and run.data.options == data.options:
        return project.with_run(replace(run, data=replace(run.data, raw=replace(data.raw, name=run.name))))
    return project.opened(data) if any(str(file.path) == data.raw.path for file in project.unread) else project
