from pathlib import Path

import numpy as np
import pytest

from resources import example_files
from resources.simulated_programme import SPEED, transfer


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
