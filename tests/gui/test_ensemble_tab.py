import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt

from analysis.readers import read_records
from resources import example_files

ROLLS = [read_records(path)[0].channel("roll") for path in example_files("ensemble")[:4]]


@pytest.fixture
def tab(user, window):
    return user.drop_on(window.ensemble, *example_files("ensemble"))


def test_tick_drag_trim_and_export(user, tab, tmp_path):
    starts = [run.window[0] for run in tab.result.runs]
    assert [start > 0 for start in starts] == [False, False, True, False]  # the third run begins in calm water
    in_waves = [roll.values[roll.time >= start - 1e-6] for roll, start in zip(ROLLS, starts, strict=True)]
    assert tab.result.std.value == pytest.approx(np.concatenate(in_waves).std(ddof=1))
    tab.tree.items_by_key[2].setCheckState(0, Qt.CheckState.Unchecked)
    user.wait()
    user.drag(tab.run_plots.records, 0, 40)
    user.click(tab.numbers.trim_button)
    starts = [run.window[0] for run in tab.result.runs]
    assert starts == pytest.approx([40, 24, 0], abs=1.5)
    kept = [roll.values[roll.time >= start - 1e-6] for roll, start in zip((ROLLS[0], *ROLLS[2:]), starts, strict=True)]
    assert tab.result.std.value == pytest.approx(np.concatenate(kept).std(ddof=1))
    assert tab.numbers.cards.texts[1] == f"{tab.result.std} deg"
    assert not tab.numbers.trim_button.isVisible()

    user.export(tmp_path / "report.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"].values
    assert next(row for row in rows if row[1] == "Roll")[3] == pytest.approx(tab.result.std.value)


def test_the_cut_off_is_dragged_for_one_channel(user, tab):
    tab.views.setCurrentWidget(tab.correlation)
    user.wait()
    before = tab.result
    user.drag(tab.correlation.plot, before.details.cut_offs["auto"], 3)
    assert tab.result.details.cut_offs["auto"] == pytest.approx(3, abs=0.2)
    assert tab.result.std.half_width < 0.8 * before.std.half_width
    user.choose(tab.view_form.fields["channel"], "Wave")
    assert (tab.result.name, tab.result.settings.cut_off) == ("Wave", None)


def test_conditions_are_renamed_regrouped_and_compared(user, tab):
    tab.tree.topLevelItem(0).setText(0, "Test")
    user.wait()
    tab.group([3, 4], "Repeat")
    user.wait()
    user.choose(tab.view_form.fields["baseline"], "Repeat")
    tab.views.setCurrentIndex(tab.views.count() - 1)
    assert len(tab.result.runs) == 2
    statistics, comparison = tab.tables.tables[:2]
    assert statistics.cells(0) == ["Wave", "Heave", "Roll"]
    assert (comparison.title, comparison.cells(4)) == ("Test against Repeat", ["consistent"] * 3)


def test_unticking_every_run_leaves_no_number(user, tab):
    for key in range(1, 5):
        tab.tree.items_by_key[key].setCheckState(0, Qt.CheckState.Unchecked)
        user.wait()
    assert tab.numbers.cards.texts == []


def test_decays_and_runs_in_waves_each_go_to_their_own_part(user, window, tmp_path):
    user.drop(*example_files("decay"), *example_files("ensemble"))
    user.export(tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert "simulated_hull" not in str(list(book["Roll decay"].values))
    assert "decay" not in str(list(book["Statistics"].values))
