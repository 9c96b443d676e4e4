import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLabel, QMessageBox

from analysis.project.storage.file import load_project
from gui.saving.project_file import recent_projects
from gui.window import MainWindow
from resources import example_files

CONTROL = Qt.KeyboardModifier.ControlModifier
Button = QMessageBox.StandardButton


@pytest.fixture
def run(user):
    user.drop_on(user.window.decay, example_files("decay")[1])
    return user


def answer(user, button):
    (box,) = (each for each in user.window.findChildren(QMessageBox) if each.isVisible())
    user.click(box.button(button))


def test_undo_and_redo_by_keyboard_from_a_field(run, window, qtbot):
    field = window.decay.form.fields["end"]
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    field.setFocus()
    run.type(field, "25")
    qtbot.keyClick(field, Qt.Key.Key_Z, CONTROL)
    run.wait()
    assert (window.store.current.decay.end, field.text()) == (None, "")
    qtbot.keyClick(field, Qt.Key.Key_Y, CONTROL)
    run.wait()
    assert window.decay.result.window[1] == pytest.approx(25, abs=0.05)


def test_closing_asks_and_the_project_reopens(run, window, tmp_path, monkeypatch):
    path, before = tmp_path / "day.basinlab", window.decay.result.to_dict()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    assert not window.close()
    answer(run, Button.Cancel)
    assert window.isVisible()
    window.file.new()
    answer(run, Button.Save)
    assert not window.store.project.runs
    assert recent_projects() == [path]
    run.drop(path)
    assert window.decay.result.to_dict() == before
    assert not window.isWindowModified()
    assert window.close()


def test_a_failed_save_keeps_the_work(run, window, tmp_path):
    window.file.path = tmp_path / "no folder" / "day.basinlab"
    window.close()
    answer(run, Button.Save)
    assert window.isVisible()
    assert window.isWindowModified()


def test_a_damaged_project_leaves_the_window_as_it_was(run, window, write):
    run.drop(write(b"PK not really", "day.basinlab"))
    answer(run, Button.Discard)
    assert "damaged" in window.findChild(QMessageBox).text()
    assert (len(window.store.project.runs), window.file.path) == (1, None)


def test_work_is_restored_after_a_crash(run, window, qtbot):
    qtbot.waitUntil(window.autosave.copy.exists, timeout=20_000)
    second = MainWindow()
    qtbot.addWidget(second, before_close_func=MainWindow.close_unasked)
    second.show()
    assert not second.recovery.isVisible()  # its owner still runs
    window.autosave._lock.unlock()
    second.recovery.offer()
    second.recovery.restore_button.click()
    qtbot.waitUntil(lambda: not window.autosave.copy.exists(), timeout=20_000)
    assert second.isWindowModified()
    assert [each.name for each in load_project(second.autosave.copy).runs] == [window.store.current.name]


def test_a_growing_record_is_followed(user, window, write, qtbot):
    lines = example_files("decay")[2].read_text().splitlines(keepends=True)
    head = next(n for n, line in enumerate(lines) if not line.startswith("#")) + 1
    user.drop(path := write("".join(lines[:head])))
    user.click(window.data.follow_button)
    ends = []
    for rows in (1100, len(lines) - head - 1):
        path.write_text("".join(lines[: head + rows]) + lines[head + rows][:-3])
        qtbot.waitUntil(
            lambda rows=rows: [len(r.data.raw.channels[0].time) for r in window.store.project.runs] == [rows],
            timeout=20_000,
        )
        user.wait()
        window.tabs.setCurrentWidget(window.decay)
        user.wait()
        assert window.decay.plots.record.panel.view.viewRange()[0][1] >= window.decay.result.window[1]
        window.tabs.setCurrentWidget(window.data)
        user.wait()
        ends.append(window.decay.result.window[1])
    assert ends[1] > ends[0] + 5
    assert len(window.store.history.past) == 1
    left, right = window.data.plots.plot.panel.view.viewRange()[0]
    assert 0 < left < window.store.current.data.raw.channels[0].time[-1] < right


@pytest.mark.parametrize("name", ["decay", "ensemble", "benchmark"])
def test_simulated_data_is_labelled_beside_its_numbers(user, window, name):
    tab = getattr(window, name)
    window.tabs.setCurrentWidget(tab)
    user.drop(next(path for path in example_files(name) if path.name.startswith("simulated")))
    assert any(each.text().endswith("simulated data") for each in tab.numbers.cards.findChildren(QLabel))


def test_help_opens_at_the_tab_on_show(window):
    window.tabs.setCurrentWidget(window.ensemble)
    window.show_help()
    assert window.manual.text.toPlainText().startswith("The Ensemble tab")
