"""What all widgets share, whatever tab they are in: the scale on show, and the way from a note to its setting."""

from PySide6.QtCore import QObject, Signal

from analysis.core.froude import Scaling


class Display(QObject):
    changed = Signal()
    remedy_requested = Signal(str)  # a key of notes.SETTINGS

    def __init__(self) -> None:
        super().__init__()
        self.scaling: Scaling | None = None

    def named(self, text: str) -> str:
        """With the names of conditions at the scale on show."""
        return self.scaling.for_ship(text) if self.scaling else text

    def show_at(self, scaling: Scaling | None) -> None:
        """None is model scale."""
        if scaling != self.scaling:
            self.scaling = scaling
            self.changed.emit()


display = Display()
