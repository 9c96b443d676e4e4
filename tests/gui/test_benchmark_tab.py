import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QTableWidgetSelectionRange

from gui.data import importing
from gui.data.mapping_dialog import MappingDialog
from resources import example_files


@pytest.fixture
def tab(user, window):
    return user.drop_on(window.benchmark, *example_files("benchmark"))


def test_points_codes_and_axes_are_switched_live(user, tab):
    case, plot = tab.multiples.cases[0], tab.multiples.grid.plots[0]
    user.click_point(plot, case.measured.x[-1], case.measured.amplitude[-1])
    x, h = case.measured.amplitude[:-1], case.rows[0].computed[:-1]
    assert tab.result.cases[0].rows[0].fime.value == pytest.approx(x @ h / (h @ h))
    tab.codes.item(1).setCheckState(Qt.CheckState.Unchecked)
    user.wait()
    assert [row.source for row in tab.result.cases[0].rows] == ["Panel code", "Rankine code", "Mean of codes"]
    user.choose(tab.form.fields["abscissa"], "T [s]")
    assert "needs the length" in tab.numbers.problems.lines[0]
    user.type(tab.particulars.fields["length"], "9.80665")
    assert plot.panel.figure.x_label == "T [s]"
    assert plot.panel.figure.series[0].x[0] == pytest.approx(2 * np.pi / 1.2)


def test_a_cell_of_the_matrix_selects_its_plot(user, tab):
    tab.views.setCurrentWidget(tab.matrix)
    user.wait()
    table = tab.matrix.table
    user.click(table.viewport(), table.visualRect(table.model().index(4, 3)).center())
    case = tab.result.scored[4]
    assert (tab.matrix.rao.panel.figure.title, tab.matrix.agreement.panel.figure.title) == (
        case.lead.case,
        "Rankine code",
    )
    assert tab.numbers.cards.texts == [str(case.row("Rankine code").fime)]


def test_the_study_of_an_imported_table(user, tab):
    tab.views.setCurrentWidget(tab.study)
    user.wait()
    user.choose(tab.study.origin, "Imported")
    assert tab.study.tables.tables[0].rows[0][:2] == ("Fonseca", pytest.approx(0.25, abs=0.01))
    assert "Oliveira" in " ".join(tab.study.notes.lines)


def test_xdyn_is_mapped_through_the_dialog(user, window, reference, basinlab, tmp_path, monkeypatch):
    path = reference / "rao" / "xdyn_anthineas.xlsx"
    user.drop(path)
    window.data.correct_import()
    dialog = window.findChild(MappingDialog)
    user.wait()
    user.click(dialog.table_form.fields["used"])  # the first table has the test at model scale, the code at full scale
    user.choose(dialog.tables, "Table 2")
    user.choose(dialog.table_form.fields["divisor"], "Wave amplitude")
    assert not dialog.accept_button.isEnabled()
    user.choose(dialog.table_form.fields["divisor"], "Half the wave height")
    user.click(dialog.cells.viewport(), dialog.cells.visualRect(dialog.cells.model().index(4, 6)).center())
    assert "Roulis" in dialog.column_title.text()
    user.choose(dialog.column_form.fields["role"], "Ignore")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mapping.json"), ""))
    dialog._save()
    user.click(dialog.accept_button)

    waves = np.array([1.1, 2.2, 3.3, 5.5, 9.9]) / 2
    x, h = (
        np.array([0.5995, 1.2375, 1.848, 2.4365, 5.0545]) / waves,
        np.array([0.6893, 1.3895, 2.1099, 2.9332, 5.1589]) / waves,
    )
    heave, pitch = window.benchmark.result.scored
    assert (heave.lead.case, pitch.lead.response) == ("heave, 90°", "pitch")
    assert heave.rows[0].fime.value == pytest.approx(x @ h / (h @ h), rel=1e-4)
    assert (
        basinlab("benchmark", path, "--mapping", tmp_path / "mapping.json", "--json")[1]["rows"]
        == window.benchmark.result.to_dict()["rows"]
    )
    other = reference / "rao" / "hydrochrono_oswec_RAO_dat.xlsx"
    assert "mapping does not fit" in basinlab("inspect", other, "--mapping", tmp_path / "mapping.json")[2]


def test_a_pasted_range_without_headers(user, window):
    QApplication.clipboard().setText("notes\t\t\n7\t0,5\t1,0\n8\t0,7\t0,8\n9\t0,9\t0,3\n")
    importing.paste_raos(window, window.store)
    dialog = window.findChild(MappingDialog)
    user.wait()
    assert not dialog.accept_button.isEnabled()
    dialog.cells.setRangeSelected(QTableWidgetSelectionRange(1, 1, 3, 2), True)
    user.click(dialog.range_button)
    user.type(dialog.table_tags.fields["response"], "Heave")
    user.click(dialog.accept_button)
    (curve,) = window.store.project.curves
    assert (curve.title, curve.x.tolist(), curve.amplitude.tolist()) == (
        "Pasted 1, heave",
        [0.5, 0.7, 0.9],
        [1, 0.8, 0.3],
    )
