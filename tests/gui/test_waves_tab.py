from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from analysis.core.particulars import Particulars
from resources import example_files
from resources.simulated_programme import SPEED, transfer
from tests.validation.flume import TIME, Wave


def test_measured_raos_are_the_experiment_and_follow_every_edit(user, window, write):
    omega = np.linspace(2.5, 6, 60)
    rows = (
        f"Code,heave,180,{SPEED},{w},{h}"
        for w, h in zip(omega, np.abs(transfer(omega, SPEED, 180)["Heave [m]"]), strict=True)
    )
    code = write("source,response,heading,speed [m/s],omega [rad/s],amplitude\n" + "\n".join(rows) + "\n")
    files = example_files("programme")
    tab = user.drop_on(window.waves, *files[10:17], files[-1], code)

    def score():
        return window.store.results.benchmark.scored[0].rows[0]

    assert (score().points, score().fime.value) == (7, pytest.approx(1, abs=0.01))
    dots = tab.grid.plots[0].panel.figure.drawn[0]
    user.click_point(tab.grid.plots[0], dots.x[2], dots.y[2])
    assert score().points == 6

    before = score()
    tab.views.setCurrentIndex(1)
    user.click_row(tab.runs, 4)
    user.type(tab.window_form.fields["start"], "12")
    user.drag(tab.record, tab.series.found.windows["run_014.csv"][1], 22)
    assert tab.series.found.windows["run_014.csv"] == pytest.approx((12, 22), abs=0.1)
    assert (score() is before, score().points, tab.cards.subject) == (False, 6, "run_014.csv")


def test_junk_does_not_flatten_the_wave(user, window):
    faults = Path(__file__).parents[1] / "readers" / "faults"
    tab = user.drop_on(window.waves, faults / "regular_with_junk_start.csv")
    assert all(plot.panel.figure.drawn for plot in tab.grid.plots)
    tab.views.setCurrentIndex(1)
    user.click_row(tab.runs, 1)
    left, right = tab.record.panel.view.viewRange()[0]
    assert 1 < left < tab.series.found.windows["regular_with_junk_start.csv"][0] < 50 < right


@pytest.fixture
def flume_files(write_table):
    """A simulated run in the lower of two waves of one frequency, and a calibration of each."""
    random, low, high = np.random.default_rng(0), Wave(7.0, 0.012), Wave(7.0, 0.02)
    records = low.run(random, "run"), low.run(random, "low", has_model=False), high.run(random, "high", has_model=False)
    return [
        write_table({"Time [s]": TIME} | {f"{c.name} [{c.unit}]": c.values for c in each.channels}, f"{each.name}.csv")
        for each in records
    ]


def test_the_pairing_is_shown_and_changed_in_the_test_matrix(user, window, flume_files):
    matrix = user.drop_on(window.data, *flume_files).matrix

    def pairing():
        content = matrix.table.content
        shown = content.text(0, list(content.keys).index("calibration"))
        return shown, round(window.store.results.run_waves["run.csv"].amplitude, 3)

    assert pairing() == ("low.csv", 0.012)
    user.type_cell(matrix.table, 1, "calibration", "High")
    assert pairing() == ("high.csv", 0.02)
    user.type_cell(matrix.table, 1, "calibration", "middle")
    assert ('"middle" is not a calibration' in matrix.complaint.text(), pairing()[0]) == (True, "high.csv")
    user.type_cell(matrix.table, 1, "calibration", "own probe")
    assert pairing()[0] == "own probe"
    user.type_cell(matrix.table, 1, "calibration", "")
    assert pairing() == ("low.csv", 0.012)


def test_responses_are_picked_normalised_and_their_means_plotted(user, window, flume_files):
    tab = user.drop_on(window.waves, *flume_files)
    tab.responses.fill_menu()
    everything, heave, force = tab.responses.choices.actions()
    assert (everything.isChecked(), heave.text(), force.text()) == (True, "Heave", "Fy")
    force.trigger()
    user.wait()
    assert [point.response for point in tab.series.found.points] == ["Fy"]

    window.store.edit(replace(window.store.project, particulars=Particulars(length=2, beam=0.5)))
    user.choose(tab.form.fields["normalisation"], "Non-dimensional")
    assert tab.grid.plots[0].panel.figure.y_label == "RAO [per ρgzBL]"
    tab.views.setCurrentIndex(3)
    user.wait()
    (dots,) = tab.means.plots[0].panel.figure.drawn
    drift = tab.series.found.points[0].mean_per_wave_squared
    assert dots.y[0] == pytest.approx(drift.value / (1000 * 9.80665 * 0.5**2 / 2))
