"""Drawing in turns. A view of many plots would otherwise hold the window up until the last was painted."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

BREATH = 8  # ms, in which what was drawn is painted, and clicks are answered


class Pacer:
    def __init__(self) -> None:
        self._waiting: dict[QObject, Callable[[], None]] = {}
        self._is_due = False

    @property
    def busy(self) -> bool:
        return self._is_due

    def soon(self, owner: QObject, work: Callable[[], None]) -> None:
        """In place of whatever that owner still has waiting."""
        self._waiting[owner] = work
        if not self._is_due:
            self._is_due = True
            QTimer.singleShot(BREATH, self._take_turn)

    def _take_turn(self) -> None:
        owner = next(iter(self._waiting))
        try:
            work = self._waiting.pop(owner)
            if isValid(owner):
                work()
        finally:
            self._is_due = bool(self._waiting)
            if self._is_due:
                QTimer.singleShot(BREATH, self._take_turn)


def paint_later(widget: QWidget) -> None:
    """In a turn apart from the one that changes it."""
    widget.setUpdatesEnabled(False)
    QTimer.singleShot(BREATH // 2, widget, partial(widget.setUpdatesEnabled, True))


pacer = Pacer()
