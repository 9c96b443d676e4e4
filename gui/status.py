"""Progress in the status bar."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from gui.background.jobs import Jobs
from gui.widgets.layout import button, row
from gui.widgets.text import label

PATIENCE = 300  # ms; quicker work would only make the bar flicker


class Progress(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._text = label()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 10)
        self.cancel_button = button("Cancel", jobs.cancel)
        self.cancel_button.setStyleSheet("padding: 0 8px")
        row(self, None, self._text, self._bar, self.cancel_button)
        self._timer = QTimer(self, singleShot=True, interval=PATIENCE)
        self._timer.timeout.connect(self.show)
        jobs.progressed.connect(self._update)

    def _update(self, text: str, done: int, total: int) -> None:
        self._text.setText(text)
        self._bar.setUpdatesEnabled(False)  # or it has the whole window painted, here and now
        self._bar.setRange(0, total if total > 1 else 0)
        self._bar.setValue(done)
        self._bar.setUpdatesEnabled(True)
        if not text:
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            self._timer.start()
