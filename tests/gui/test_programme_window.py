import shutil

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtWidgets import QApplication, QLabel

from gui.widgets.notes import NoteList
from resources import FOLDER, example_files
from resources.simulated_programme import LOADINGS, example_runs

PROGRAMME = FOLDER / "examples" / "programme"


def pools(window):
    return window.store.results.to_dict()["decay"]["pools"]


def select(table, subjects, key):
    table.choose(subjects[0], key)
    for subject in subjects:
        index = table.model().index(table.subjects.index(subject), table.currentIndex().column())
        table.selectionModel().select(index, QItemSelectionModel.SelectionFlag.Select)


@pytest.fixture
def decays(user, window):
    user.drop(*example_files("programme")[:6])
    return window.data.matrix


def test_a_day_from_the_drop_to_the_report(user, window, tmp_path):
    folder = shutil.copytree(PROGRAMME, tmp_path / "day")
    log = folder / "test_log.csv"
    log.write_text(log.read_text().replace("run_009.csv,decay,Ballast,0.0", "run_009.csv,decay,Ballast,1.085"))
    user.drop(folder)
    assert window.tabs.currentWidget() is window.data
    assert [len(pool["runs"]) for pool in pools(window)] == [3, 3, 2]
    user.type_cell(window.data.matrix.table, 9, "speed", "0")
    before, project = pools(window), window.store.project
    assert [len(pool["runs"]) for pool in before] == [3, 3, 3]
    ballast = LOADINGS["Ballast"]
    # Each repeat is simulated with a damping of its own, so the truth is the mean of these three.
    ratio = np.mean([run.roll.ratio(5) for run in example_runs() if run.loading == "Ballast"])
    b44 = 2 * ratio * 1000 * 9.80665 * ballast.volume * ballast.gm / ballast.roll.omega
    assert before[2]["damping_at"][0]["b44"]["low"] < b44 < before[2]["damping_at"][0]["b44"]["high"]

    for row in range(22):
        window.data.matrix.table.selectRow(row)
        user.wait()
    tab = user.show(window.decay)
    for entry in tab.runs.entries:
        tab.runs.setCurrentRow(tab.runs.entries.index(entry))
        user.wait()
        assert tab.numbers.cards.subject == entry.name
        assert entry.heading or entry.name in tab.plots.record.panel.figure.title
    assert (pools(window), window.store.project) == (before, project)

    window.file.path = tmp_path / "day.basinlab"
    window.file.save()
    user.wait()
    window.file.new()
    user.drop(tmp_path / "day.basinlab")
    assert pools(window) == before
    user.export(tmp_path / "report.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "report.xlsx") for row in sheet.values for cell in row]
    assert all(pytest.approx(pool["damping_at"][0]["ratio"]["value"]) in cells for pool in before)


def test_many_cells_are_typed_pasted_sorted_and_filtered(user, window, decays):
    table, entries = decays.table, lambda: window.store.programme.entries.values()
    select(table, [1, 2, 3], "loading")
    user.type_into_selection(table, "Light")
    assert [entry.facts.loading for entry in entries()] == ["Light"] * 3 + [None] * 3
    QApplication.clipboard().setText("Deep\t0.5\nDeep\tfast\n")
    table.choose(4, "loading")
    user.qtbot.keyClick(table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    user.wait()
    assert [(e.facts.loading, round(e.facts.speed, 2)) for e in entries()][3:5] == [
        ("Deep", 0.5),
        ("Deep", pytest.approx(1.085, abs=0.01)),
    ]
    assert 'run_005.csv, Speed: "fast" is no speed' in decays.complaint.text()
    table.sortByColumn(2, Qt.SortOrder.AscendingOrder)
    assert table.subjects == [4, 5, 1, 2, 3, 6]
    decays.filter.setText("light")
    assert table.subjects == [1, 2, 3]


def test_conditions_are_split_merged_and_runs_ticked_out(user, window, decays):
    def sizes():
        user.wait()
        return [len(each.included) for each in window.store.programme.conditions]

    assert sizes() == [3, 3]
    select(decays.table, [3], "run")
    decays.split()
    assert sizes() == [2, 1, 3]
    select(decays.table, [1, 3], "run")
    decays.merge()
    assert sizes() == [3, 3]
    decays.table.choose(2, "run")
    user.qtbot.keyClick(decays.table, Qt.Key.Key_Space)
    assert sizes() == [2, 3]
    assert pools(window)[0]["runs"] == ["run_001.csv", "run_003.csv"]


def test_one_switch_shows_full_scale(user, window, decays):
    user.type(window.data.particulars.fields["scale"], "1:25")
    user.click(window.scale_switch)
    assert decays.table.content.table.columns[3].unit == "kn"
    assert decays.table.content.table.rows[3][3] == pytest.approx(1.085 * 5 / 0.514444, rel=0.01)
    shown = decays.table.content.table.rows[3][8]
    assert shown.endswith("10.5 kn")
    user.type_cell(decays.table, 3, "condition", shown)  # a name that is typed as it is shown is that condition's
    assert [len(each.keys) for each in window.store.programme.conditions] == [2, 4]
    tab = user.show(window.decay)
    assert float(tab.numbers.cards.texts[0].split()[0]) == pytest.approx(8, abs=0.01)
    assert tab.plots.window_marker.edges["start"].line.value() == pytest.approx(35, abs=0.2)
    user.drag(tab.plots.record, 35, 50)
    user.type(tab.form.fields["end"], "125")
    assert tab.result.window == pytest.approx((10, 25), abs=0.1)


def test_the_channel_map_serves_every_run_of_the_layout(user, window, decays):
    page = window.data.channel_map
    window.data.views.setCurrentWidget(page)
    user.type_cell(page.table, "Roll", "factor", "0.5")
    user.type_cell(page.table, "Roll", "name", "Gyro")
    user.type_cell(page.table, "Roll", "role", "roll")
    found = [own[0] for own in window.store.results.decays.values()]
    assert [(each.channel, round(each.amplitude_range[1], 0)) for each in found[:3]] == [
        ("Gyro", 4),
        ("Gyro", pytest.approx(5.5, abs=0.5)),
        ("Gyro", 7),
    ]
    user.type_cell(page.table, "Heave", "name", "Gyro")
    assert "cannot both" in page.complaint.text()


def test_notes_fold_name_no_flag_and_link_to_their_remedy(user, window, decays):
    notes = NoteList()
    user.qtbot.addWidget(notes)
    notes.show_notes(warnings=[f"Heave, {n}°: <b> needs the length (--length)." for n in range(500)])
    assert notes.lines == ["Heave, 0°: <b> needs the length. Likewise in 499 more cases."]
    (shown,) = notes.findChildren(QLabel)
    assert "&lt;b&gt;" in shown.text()
    shown.linkActivated.emit("length")
    assert window.data.side.currentIndex() == 1
    assert window.focusWidget() is window.data.particulars.fields["length"]


def test_plots_have_limits_log_axes_and_cursors(user, window, decays):
    plot = user.show(window.decay).plots.record
    user.type(plot.ask_limits().form.fields["x_to"], "20")
    assert plot.panel.view.viewRange()[0][1] == pytest.approx(20)
    plot.show_cursors(True)
    for line, time in zip(plot.cursors.lines, (10, 11.6), strict=True):
        line.setValue(time)
    assert "Δx 1.6    1/Δx 0.625" in plot.read_out.text()
    plot = window.decay.plots.decrement
    plot.set_log(1, True)
    user.wait()
    (dots, *_) = (item for item in plot.panel.items if hasattr(item, "points"))
    source = next(series for series in plot.panel.figure.drawn if series.ids)
    np.testing.assert_allclose(10 ** dots.getData()[1], source.y)
