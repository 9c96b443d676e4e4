from dataclasses import replace
from pathlib import Path

import pytest

from analysis.core.conditioning import Conditioning
from analysis.core.particulars import Particulars
from analysis.project.loading import load
from analysis.project.model import ConditionSettings, CutOff, Project
from analysis.readers import ImportOptions
from resources import example_files


def edited_examples():
    """Something of every kind that a project holds."""
    project = Project(particulars=Particulars(volume=0.073, gm=0.04, scale=40))
    for path in (
        *example_files("decay")[:2],
        *example_files("ensemble")[:2],
        *example_files("benchmark"),
        Path("gone.csv"),
    ):
        for item in load(path, ImportOptions()):
            project = project.opened(item)
    first, _, third, _ = project.runs
    project = project.with_run(
        replace(
            first, decay=replace(first.decay, at=(3.0, 5.0), end=30.0, cook_steps=0, friction="no", keep_in_pool=True)
        )
    )
    project = project.with_run(
        replace(third.conditioned(Conditioning(low_pass=3.0)), start=20.0, condition="Bare hull")
    )
    scoring = replace(project.benchmark, excluded=(project.curves[0].place(2),))
    settings = ConditionSettings("Bare hull", (CutOff("Roll", 12.0),))
    return replace(project, conditions=(settings,), benchmark=scoring)


@pytest.fixture(scope="session")
def project():
    return edited_examples()
