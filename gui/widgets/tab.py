"""What every tab is: an invitation while it is empty, and its work once it is not."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QWidget

from gui.saving import remembered
from gui.store import Store
from gui.widgets.form import Form
from gui.widgets.layout import boxed, button, column, row
from gui.widgets.pacing import paint_later
from gui.widgets.text import label
from resources import FOLDER


class Tab(QStackedWidget):
    """Only the tab on show is redrawn; a hidden one catches up when it is shown."""

    open_requested = Signal()
    example_requested = Signal()
    example, page = "programme", "index.md"  # a folder of the examples, and a page of the manual

    def __init__(self, store: Store, invitation: str, explanation: str) -> None:
        super().__init__()
        self.store = store
        icon = label()
        icon.setPixmap(QIcon(str(FOLDER / "icon.svg")).pixmap(64))
        texts = (icon, label(invitation, "invitation"), label(explanation, "quiet", wrap=True))
        for text in texts:
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.example_button = button("Open the simulated example", self.example_requested.emit)
        buttons = row(
            None, None, button("Open files…", self.open_requested.emit, primary=True), self.example_button, None
        )
        zone = QFrame()
        zone.setObjectName("dropzone")
        column(zone, None, *texts, buttons, None, spacing=14)
        self.addWidget(boxed(column(None, zone, margin=40)))
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.refresh)
        store.changed.connect(self.refresh_soon)
        store.evaluated.connect(self.refresh_soon)

    def content(self) -> QWidget:
        """Made after the window is up. It imports its plots itself, since pyqtgraph is slow to load."""
        raise NotImplementedError

    def build(self) -> None:
        if self.count() == 1:
            self.addWidget(self.content())
            remembered.remember_panes(self)

    def refresh(self) -> None:
        if self.isVisible():
            if self.has_content():
                self.build()
            self.setCurrentIndex(int(self.has_content()))
            if self.has_content():
                self.redraw()

    def refresh_soon(self) -> None:
        """Once, for all the results that arrive together."""
        self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        paint_later(self)

    def has_content(self) -> bool:
        return bool(self.store.project.runs)

    def reveal(self, setting: str) -> bool:
        """Puts the cursor in the control for a note's setting, if this tab has one."""
        name = setting.replace("-", "_")
        for field in (form.fields[name] for form in self.findChildren(Form) if name in form.fields):
            field.setFocus()
            for area in self.findChildren(QScrollArea):
                if area.isAncestorOf(field):
                    area.ensureWidgetVisible(field)
            return True
        return False

    def redraw(self) -> None:
        raise NotImplementedError
