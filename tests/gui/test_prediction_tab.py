import numpy as np
import pytest

from analysis.project.storage.file import load_project, save_project
from resources import example_files


def test_a_hull_becomes_a_code_at_the_experiments_cases(user, window, tmp_path):
    files = example_files("programme")
    tab = user.drop_on(window.prediction, *files[:3], *files[10:13], files[-1], example_files("hulls")[0])
    results = window.store.results
    assert tab.result.mass.gm == pytest.approx(0.022)
    heave = next(case for case in results.benchmark.scored if case.lead.response == "heave")
    assert np.isin(heave.measured.x.round(9), heave.codes[0].x.round(9)).all()

    water, before = tab.result.water.everywhere, heave.rows[0].fime.value
    user.type(tab.forms.loaded.fields["kyy"], "0.8")
    assert (tab.result.mass.kyy, tab.result.water.everywhere is water) == (0.8, True)
    user.type(tab.forms.own.fields["froudes"], "0")
    user.type(tab.forms.own.fields["headings"], "90")
    roll = next(c for c in tab.result.curves if (c.response, c.heading, c.speed) == ("roll", 90, 0))
    assert roll.uncertainty.max() > 0
    assert window.store.results.benchmark.scored[0].rows[0].fime.value != before
    for view in range(tab.views.count()):
        tab.views.setCurrentIndex(view)
        user.wait()

    user.show(window.decay).views.setCurrentWidget(window.decay.damping)
    user.wait()
    assert window.decay.damping.damping.panel.figure.series[-1].name.startswith("Ikeda")
    seas = user.show(window.benchmark).seas
    window.benchmark.views.setCurrentWidget(seas)
    user.type(seas.form.fields["hs"], "0.06")
    user.type(seas.form.fields["tp"], "1.6")
    assert len(seas.grid.plots) == 2

    save_project(tmp_path / "a.basinlab", window.store.project)
    assert load_project(tmp_path / "a.basinlab").variants[0].loaded == tab.variant.loaded


def test_a_wrong_draught_names_its_station_and_leaves_no_curve(user, window):
    tab = user.drop_on(window.prediction, example_files("hulls")[0])
    user.type(tab.forms.floating.fields["draught"], "0.5")
    assert (tab.result, window.store.results.curves) == (None, ())
    assert "the station at x" in tab.notes.lines[0]
