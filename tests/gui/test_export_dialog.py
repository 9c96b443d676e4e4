import pypdf
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog

from analysis.project.model import Project
from gui.export_dialog import ExportDialog
from gui.widgets import dialogs
from resources import example_files


def opened(user, window):
    user.click(window.export_button)
    return window.findChildren(ExportDialog)[-1]


def test_the_choices_reach_the_report_and_stay_with_the_project(user, window, tmp_path, monkeypatch, qtbot):
    user.drop(*example_files("programme")[:4])
    dialog = opened(user, window)
    user.type(dialog.form.fields["title"], "Trials <b>")
    user.type(dialog.form.fields["basin"], "North basin")
    dialog.remark.setPlainText("The damping is as expected.")
    dialog.conditions.item(1).setCheckState(Qt.CheckState.Unchecked)
    qtbot.waitUntil(lambda: dialog.length.text().startswith("The PDF has"), timeout=60_000)
    promised = dialog.length.text()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "a.pdf"), ""))
    dialog.pdf_button.click()
    user.wait()

    pages = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "a.pdf").pages]
    assert promised == f"The PDF has {len(pages)} pages."
    assert ("Trials <b>" in pages[0], "as expected" in pages[1], "run_004" in "".join(pages)) == (True, True, False)
    assert window.store.project.report.remark("summary") == "The damping is as expected."

    window.store.start_from(Project())
    user.drop(example_files("programme")[0])
    settings = opened(user, window).settings
    assert (settings.basin, settings.title) == ("North basin", "")


def test_a_logo_is_any_picture_and_nothing_else(user, window, tmp_path, write, monkeypatch):
    user.drop(example_files("programme")[0])
    dialog, told = opened(user, window), []
    monkeypatch.setattr(dialogs, "tell", lambda *words: told.append(words[-1]))
    monkeypatch.setattr(dialogs, "ask_file", lambda *_: [write("no picture", "logo.png")])
    dialog.logo_button.click()
    assert (told[0].startswith("logo.png"), dialog.settings.logo) == (True, "")

    picture = QImage(2000, 500, QImage.Format.Format_RGB32)
    picture.fill(0x12395B)
    picture.save(str(tmp_path / "logo.jpg"))
    monkeypatch.setattr(dialogs, "ask_file", lambda *_: [tmp_path / "logo.jpg"])
    dialog.logo_button.click()
    dialog.reject()
    window.export(tmp_path / "a.pdf")
    user.wait()
    assert len(pypdf.PdfReader(tmp_path / "a.pdf").pages[0].images) == 1
