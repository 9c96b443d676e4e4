from dataclasses import replace

from analysis.decay import DecaySettings
from analysis.project.loading import load
from analysis.project.model import Project
from analysis.readers import ImportOptions

TABLE = "Time,Roll\n0,1\n0.5,3\n1,2\n"


def opened(project, path, **options):
    (item,) = load(path, ImportOptions(**options))
    return project.opened(item)


def test_runs_of_one_name_are_told_apart(write):
    project = opened(opened(Project(), write(TABLE, "a/run.csv")), write(TABLE, "b/run.csv"))
    assert [run.name for run in project.runs] == ["run.csv", "b/run.csv"]


def test_reading_a_file_again_keeps_its_settings(write):
    path = write(TABLE)
    project = opened(Project(), path)
    project = project.with_run(replace(project.runs[0], decay=DecaySettings(channel="roll", damping="cubic")))
    (run,) = opened(project, path, sample_rate=10).runs
    assert (run.decay, run.data.raw.channels[0].duration) == (project.runs[0].decay, 0.2)


def test_a_corrected_file_leaves_the_unread_list(write):
    path = write("Roll\n1\n3\n2\n")
    project = opened(Project(), path)
    assert len(project.unread) == 1
    assert opened(project, path, sample_rate=10).unread == ()
