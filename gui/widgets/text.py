"""Labels, notes and cards. Qt takes text that looks like HTML for HTML, so all of it is marked plain here."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from analysis.core.estimate import Estimate
from gui.widgets.layout import clear, column


def tip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """`role` is a name from the theme's style sheet."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setObjectName(role)
    if wrap:
        widget.setWordWrap(True)
        widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)  # a long name must not widen it
        policy.setHeightForWidth(True)
        widget.setSizePolicy(policy)
    return widget


class NoteList(QWidget):
    """Errors, then warnings, then what was assumed."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(self, spacing=5)
        self.lines: list[str] = []

    def show_notes(self, errors: Iterable[str] = (), warnings: Iterable[str] = (), assumed: Iterable[str] = ()) -> None:
        notes = [(text, "error") for text in errors] + [(text, "warning") for text in warnings]
        if assumptions := [(text, "quiet") for text in assumed]:
            notes += [("Assumed", "section"), *assumptions]
        if [text for text, _ in notes] == self.lines:
            return
        self.lines = [text for text, _ in notes]
        clear(self._layout)
        for text, role in notes:
            self._layout.addWidget(label(text, role, wrap=True))


class Card(QFrame):
    """One estimate, large."""

    def __init__(self, title: str, estimate: Estimate | None, unit: str, detail: str, explanation: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setToolTip(tip(explanation))
        value, interval = estimate.parts() if estimate else ("–", "")
        self.text = " ".join(filter(None, (value, interval, unit)))
        figure = QHBoxLayout()
        figure.setSpacing(6)
        figure.addWidget(label(value, "headline"))
        rest = label(f"{interval} {unit}".strip(), wrap=True)
        rest.setContentsMargins(0, 7, 0, 0)
        figure.addWidget(rest, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 6, 10, 6)
        layout.setSpacing(0)
        layout.addWidget(label(title, "section", wrap=True))
        layout.addLayout(figure)
        if detail:
            layout.addWidget(label(detail, "quiet", wrap=True))


class Cards(QWidget):
    """Cards one under another, with a line about them all."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(self)
        self.texts: list[str] = []

    def show_cards(self, cards: list[Card], caption: str = "", simulated: bool = False) -> None:
        caption += " · simulated data" * simulated
        self.texts = [card.text for card in cards]
        clear(self._layout)
        for widget in (*cards, label(caption, "quiet", wrap=True)) if cards else ():
            self._layout.addWidget(widget)
