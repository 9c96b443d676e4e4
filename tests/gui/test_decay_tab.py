from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMessageBox

from analysis.decay import DecaySettings, analyse_record
from analysis.readers import read_records
from resources import example_files
from resources.make_examples import HULL
from resources.simulated_decay import Hull, free_decay

KNOCKED = example_files("decay")[2]


def test_open_drag_exclude_export(user, window, tmp_path):
    tab, plots = window.decay, window.decay.plots
    user.drop_on(window.decay, KNOCKED)
    assert tab.result.window == pytest.approx((7, 35), abs=0.02)
    assert tab.result.damping_at[0].ratio.value == pytest.approx(HULL.ratio(5), rel=0.01)
    assert tab.numbers.cards.texts == [f"{tab.result.period} s", str(tab.result.damping_at[0].ratio)]

    user.drag(plots.record, 7, 9)
    user.drag(plots.record, 35, 28)
    start, end = tab.result.window
    assert (start, end) == pytest.approx((9, 28), abs=0.1)
    headless = analyse_record(read_records(KNOCKED)[0], DecaySettings(start=start, end=end))
    assert (tab.result.period, tab.result.damping_at) == (headless.period, headless.damping_at)
    assert tab.numbers.cards.texts[0] == f"{headless.period} s"

    user.choose(tab.form.fields["cook_steps"], "0")
    before = tab.result.log_decrement
    outlier = int(np.argmax(np.abs(before.fit.residuals)))
    user.click_point(plots.decrement, before.points.amplitude[outlier], before.points.decrement[outlier])
    after = tab.result.log_decrement
    assert np.flatnonzero(after.removed).tolist() == [outlier]
    kept = np.polyfit(np.delete(before.fit.x, outlier), np.delete(before.fit.y, outlier), after.fit.degree)
    np.testing.assert_allclose(after.fit.coefficients, kept[::-1])
    assert after.fit.residual_variance < 0.7 * before.fit.residual_variance

    user.export(tmp_path / "report")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    (row,) = (row for row in book["Summary"].values if str(row[0]).startswith("Roll decay"))
    ratio = tab.result.damping_at[0].ratio
    assert [cell for cell in row if cell is not None][-4:] == pytest.approx((5, ratio.value, ratio.low, ratio.high))
    statuses = [row[0] for row in book["Half cycles"].iter_rows(values_only=True) if "excluded by the user" in row]
    assert statuses == [outlier + 1]

    user.click_point(plots.decrement, before.points.amplitude[outlier], before.points.decrement[outlier])
    assert tab.result.log_decrement.delta == before.delta


def test_split_steps_and_reset(user, window):
    tab, plots = window.decay, window.decay.plots
    user.drop_on(window.decay, KNOCKED)
    automatic = tab.result
    user.drag(plots.record, automatic.exponential_cosine.split_time, 20)
    assert tab.result.exponential_cosine.split_time == pytest.approx(19.85, abs=0.05)
    assert plots.split_marker.line.value() == tab.result.exponential_cosine.split_time
    assert "Removed" in [series.name for series in plots.decrement.panel.figure.drawn]
    user.choose(plots.step, "Step 0")
    assert "Removed" not in [series.name for series in plots.decrement.panel.figure.drawn]
    user.click(tab.reset_button)
    assert tab.result.to_dict() == automatic.to_dict()


def test_runs_are_compared_across_runs(user, window):
    window.tabs.setCurrentWidget(window.decay)
    user.drop(KNOCKED.parent)
    user.type(window.decay.form.fields["at"], "2,5; 4")
    user.click(window.decay.share_button)
    window.decay.views.setCurrentIndex(4)
    user.wait()
    assert window.decay.across.plots[3].panel.figure.series[0].x == pytest.approx([6, 9, 12, 15], abs=0.05)
    assert window.decay.summary.table.cells(3) == [2.5, 4] * 4
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700


def test_a_failure_shows_its_reason_and_no_number(user, window):
    tab = window.decay
    user.drop_on(window.decay, KNOCKED)
    user.type(tab.form.fields["end"], "6.5")
    assert tab.numbers.cards.texts == []
    assert "ends during the hold" in tab.numbers.warnings.lines[0]
    user.drag(tab.plots.record, 6.5, 30)
    assert tab.result.window[1] == pytest.approx(30, abs=0.1)


def test_a_refused_entry_changes_nothing(user, window):
    user.drop_on(window.decay, KNOCKED)
    result = window.decay.result
    user.type(window.decay.form.fields["start"], "soon")
    assert window.decay.form.complaint.text() == '"soon" is not a number.'
    assert window.decay.result is result


def test_an_unwritable_report_is_explained(user, window, tmp_path):
    user.drop_on(window.decay, KNOCKED)
    user.export(tmp_path / "absent" / "report.xlsx")
    assert "does not exist" in window.findChild(QMessageBox).text()


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_plots_export(user, window, tmp_path, theme):
    user.drop_on(window.decay, KNOCKED)
    window.set_theme(theme)
    plot = window.decay.plots.record
    plot.save(tmp_path / "plot.png")
    plot.save(tmp_path / "plot.svg")
    image = QImage(str(tmp_path / "plot.png"))
    assert image.width() > 2 * plot.width()
    assert (image.pixelColor(2, 2).lightness() < 100) == (theme == "dark")
    assert "Roll [deg]" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())


def test_a_condition_is_pooled_and_exported(user, window, tmp_path):
    tab = window.decay
    user.drop_on(window.decay, KNOCKED.parent)
    user.click_row(tab.runs, 0)
    together = tab.shown
    assert (len(together.runs), tab.numbers.cards.texts[1]) == (4, str(together.damping_at[0].ratio))
    tab.views.setCurrentWidget(tab.damping)
    user.type(tab.damping.form.fields["steepness"], "0.004")
    assert tab.shown.response.steepness == 0.004
    user.export(tmp_path / "report.xlsx")
    assert "steepness 1/250" in str(list(openpyxl.load_workbook(tmp_path / "report.xlsx")[together.title].values))
    user.click_row(tab.runs, 1)
    assert tab.numbers.cards.texts[1] == str(tab.result.damping_at[0].ratio)


def test_each_release_has_its_own_window(user, window, write_table):
    roll = np.concatenate([read_records(path)[0].channel("roll").values for path in example_files("decay")[:2]])
    user.drop_on(window.decay, write_table({"Time": np.arange(len(roll)) / 50, "Roll [deg]": roll}))
    tab = window.decay
    user.click_row(tab.runs, 2)
    user.drag(tab.plots.record, tab.result.window[0], 45)
    assert [result.window[0] for result in window.store.results.decays[1]] == pytest.approx([7, 45], abs=0.1)


def test_a_campaign_runs_on_workers(user, window, write, monkeypatch):
    monkeypatch.setattr("gui.background.jobs.cores", lambda: 2)
    user.drop_on(window.decay, *(write(KNOCKED.read_bytes(), f"run{number}.csv") for number in range(10)))
    assert window.store.jobs._workers is not None
    assert len({str(window.store.results.decays[key][0].period) for key in range(1, 11)}) == 1


def test_a_stray_run_is_left_out_put_back_and_compared(user, window, write_table):
    tab, (time, roll) = window.decay, free_decay(Hull(period=1.9))
    user.drop_on(window.decay, KNOCKED.parent, write_table({"Time": time, "Roll [deg]": roll}, "test.csv"))
    window.store.edit(window.store.project.with_runs(range(1, 6), condition="All"))
    user.wait()
    user.click_row(tab.runs, 0)
    assert [each.title for each in tab.shown.left_out] == ["test.csv"]
    assert "not pooled" in tab.runs.entries[5].state
    tab.numbers.strays.item(0).setCheckState(Qt.CheckState.Checked)
    user.wait()
    assert len(tab.shown.runs) == 5
    tab.views.setCurrentWidget(tab.overlay)
    user.wait()
    assert [series.style for series in tab.overlay.records.panel.figure.series] == ["line", *["dashes"] * 4]
    assert [each.value for each in tab.overlay.table.table.cells(2)] == pytest.approx([-0.3] * 4, abs=0.003)


def test_each_channel_becomes_a_run(user, window, write_table):
    time, roll = free_decay(Hull())
    user.drop_on(
        window.decay, write_table({"Time": time, "Roll A [deg]": roll, "Roll B [deg]": free_decay(Hull(period=1.7))[1]})
    )
    tab = window.decay
    user.click(tab.form.fields["each_channel"])
    user.click_row(tab.runs, 2)
    user.choose(tab.form.fields["origin"], "Simulation")
    found = [(each.title, each.is_simulation, round(each.period.value, 2)) for each in window.store.results.decays[1]]
    assert found == [("run.csv: Roll A", False, 1.6), ("run.csv: Roll B", True, 1.7)]


def test_the_rough_runs_give_five_results_and_one_refusal(user, window, reference):
    user.drop_on(window.decay, reference / "decay" / "rough")
    tab = window.decay
    window.tabs.setCurrentWidget(tab)
    assert [entry.run.name for entry in window.store.programme.of_kind("unusable")] == ["orre_flap_no_decay.csv"]
    assert sum("ζ" in entry.state for entry in tab.runs.entries if not entry.heading) == 5
    for entry in tab.runs.entries:
        tab.choose(entry.key)
        for view in range(tab.views.count()):
            tab.views.setCurrentIndex(view)
            user.wait()
        assert entry.heading or (tab.numbers.cards.subject, len(tab.numbers.cards.texts)) == (entry.name, 2)
