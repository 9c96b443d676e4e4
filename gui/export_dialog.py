"""What goes into the report, and for whom. The project keeps it all."""

import base64
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from analysis.project.reporting import pages_of
from analysis.report.settings import CHAPTERS, Remark, ReportSettings
from gui.store import Store
from gui.widgets import dialogs
from gui.widgets.display import display
from gui.widgets.form import Choice, Form, TextField, Tick
from gui.widgets.layout import button, column, row
from gui.widgets.text import label

LOGO_PIXELS = 900
REMEMBERED = ("basin", "logo")


def _ticks(names: dict[str, str], left_out: tuple[str, ...], changed: Callable[[tuple[str, ...]], None]) -> QListWidget:
    ticks = QListWidget()
    ticks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    ticks.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    for key, title in names.items():
        QListWidgetItem(title, ticks).setCheckState(
            Qt.CheckState.Unchecked if key in left_out else Qt.CheckState.Checked
        )
    ticks.itemChanged.connect(
        lambda: changed(
            tuple(key for n, key in enumerate(names) if ticks.item(n).checkState() == Qt.CheckState.Unchecked)
        )
    )
    return ticks


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, store: Store, name: str, export: Callable[[Path], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export the report")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._store, self._name, self._export = store, name, export
        self._later = QTimer(self, singleShot=True, interval=700)
        self._later.timeout.connect(self._count_pages)
        own = store.project.report
        basin, logo = (getattr(own, key) or str(dialogs.preferences().value(key, "")) for key in REMEMBERED)
        self.settings = replace(own, basin=basin, logo=logo)
        self.form = Form(self._change)
        titles = {
            "title": "Title",
            "client": "Client",
            "number": "Project number",
            "author": "Author",
            "date": "Date",
            "revision": "Revision",
            "basin": "Basin",
        }
        for key, title in titles.items():
            self.form.add(title, "On the cover", **{key: TextField()})
        self.form.hint("date", "today")
        self.form.add("Paper", "", paper=Choice([("A4", "a4"), ("Letter", "letter")]))
        details = [
            ("Summary: no page for each run", "summary"),
            ("Standard", "standard"),
            ("Full: every table", "full"),
        ]
        self.form.add("Detail", "The workbook holds the tables behind the results in any case", detail=Choice(details))
        self.full_scale = Tick("At full scale")
        self.full_scale.show_value(store.project.scaling)
        self.full_scale.setEnabled(store.project.particulars.scale is not None)
        self.full_scale.edited.connect(self._later.start)
        self.logo_button, self.length = button("", self._ask_logo), label(role="quiet")
        self.chapters = _ticks(
            CHAPTERS, own.left_out_chapters, lambda keys: self._change(replace(self.settings, left_out_chapters=keys))
        )
        conditions = {each.name: display.named(each.name) for each in store.programme.conditions}
        self.conditions = _ticks(
            conditions,
            own.left_out_conditions,
            lambda keys: self._change(replace(self.settings, left_out_conditions=keys)),
        )
        self.chapter = Choice(
            [
                ("Summary", "summary"),
                ("The test programme", "programme"),
                *((title, key) for key, title in CHAPTERS.items()),
            ]
        )
        self.remark = QPlainTextEdit(self.settings.remark("summary"), placeholderText="It opens that chapter.")
        self.chapter.edited.connect(lambda: self.remark.setPlainText(self.settings.remark(self.chapter.value())))
        self.remark.textChanged.connect(self._remarked)
        self.pdf_button, self.excel_button = (
            button("Save as PDF…", partial(self._save, ".pdf", "PDF document"), primary=True),
            button("Save as Excel…", partial(self._save, ".xlsx", "Excel workbook")),
        )
        left = column(
            None,
            label("Cover and layout", "section"),
            self.form,
            row(None, self.logo_button, self.full_scale, None),
            None,
        )
        middle = column(
            None,
            label("Chapters, where they have results", "section"),
            self.chapters,
            label("Conditions", "section"),
            self.conditions,
        )
        right = column(None, label("Your remarks on", "section"), self.chapter, self.remark)
        column(
            self,
            row(None, left, middle, right, spacing=16),
            row(None, self.length, None, button("Close", self.reject), self.excel_button, self.pdf_button),
            spacing=12,
            margin=14,
        )
        self.resize(980, 420)
        self.finished.connect(self._keep)
        self._change(self.settings)

    def _change(self, settings: ReportSettings) -> None:
        self.settings = settings
        self.form.show_settings(settings)
        self.logo_button.setText("Remove the logo" if settings.logo else "Logo…")
        self.length.setText("Counting the pages…")
        self._later.start()

    def _remarked(self) -> None:
        chapter, text = self.chapter.value(), self.remark.toPlainText().strip()
        if text != self.settings.remark(chapter):
            others = tuple(each for each in self.settings.remarks if each.chapter != chapter)
            self._change(replace(self.settings, remarks=others + (Remark(chapter, text),) * bool(text)))

    def _ask_logo(self) -> None:
        if self.settings.logo:
            self._change(replace(self.settings, logo=""))
            return
        for path in dialogs.ask_file(
            self, "The basin's logo", "Pictures (*.png *.jpg *.jpeg *.svg *.bmp *.gif);;All files (*)"
        ):
            if (image := QImage(str(path))).isNull():
                dialogs.tell(
                    self,
                    "The logo was not read",
                    f"{path.name}: it is no picture, or it is damaged. Use a PNG or a JPEG.",
                )
                return
            if max(image.width(), image.height()) > LOGO_PIXELS:
                image = image.scaled(
                    LOGO_PIXELS,
                    LOGO_PIXELS,
                    Qt.AspectRatioMode.KeepAspectRatio,
                    Qt.TransformationMode.SmoothTransformation,
                )
            image.save(buffer := QBuffer(), "PNG")  # type: ignore[call-overload]
            self._change(replace(self.settings, logo=base64.b64encode(buffer.data().data()).decode()))

    def _count_pages(self) -> None:
        project = replace(self._store.project, report=self.settings, full_scale=self.full_scale.value())
        tell = partial(self._store.jobs.progressed.emit, "Counting the pages")
        work = partial(pages_of, project, self._store.evaluator.memo.copy(), tell)
        self._store.jobs.submit("pages", "Counting the pages", work, self.length.setText)

    def _keep(self) -> None:
        self._later.stop()
        self._store.jobs.drop("pages")
        for key in REMEMBERED:
            dialogs.preferences().setValue(key, getattr(self.settings, key))
        is_full = self.full_scale.value() if self.full_scale.isEnabled() else self._store.project.full_scale
        self._store.edit(replace(self._store.project, report=self.settings, full_scale=is_full))

    def _save(self, suffix: str, kind: str) -> None:
        if path := dialogs.ask_save_path(self, "Export the report", f"{self._name}-report{suffix}", kind):
            self.accept()
            self._export(path)
