"""Labels and cards. Qt takes text that looks like HTML for HTML, so all of it is marked plain here."""

import html
import re
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QWidget

from analysis.core.estimate import Estimate
from analysis.report.full_scale import converted
from gui.widgets.display import display
from gui.widgets.layout import clear, column, row


def tip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def breakable(text: str) -> str:
    """Qt wraps at spaces alone, and would clip a long file name."""
    return re.sub(r"\S{25,}", lambda word: re.sub(r".{0,19}?_|.{20}", "\\g<0>\u200b", word[0]), text)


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


@dataclass(frozen=True)
class Card:
    """One estimate, to be shown large. Each of the `details` is text, or a name with an estimate and its unit."""

    title: str
    estimate: Estimate | None
    unit: str
    details: tuple[str | tuple[str, Estimate, str], ...] = ()
    explanation: str = ""


def _in_words(estimate: Estimate | None, unit: str) -> tuple[str, str]:
    """At the scale on show: the value, and its interval with the unit."""
    unit, factor = converted(unit, display.scaling)
    value, interval = estimate.scaled(factor).parts() if estimate else ("–", "")
    return value, f"{interval} {unit}".strip()


def _framed(card: Card) -> QFrame:
    frame = QFrame()
    frame.setObjectName("card")
    frame.setToolTip(tip(card.explanation))
    value, interval = _in_words(card.estimate, card.unit)
    rest = label(interval, wrap=True)
    rest.setContentsMargins(0, 7, 0, 0)
    figure = row(None, label(value, "headline"), rest)
    figure.setStretch(1, 1)
    lines = [each if isinstance(each, str) else " ".join((each[0], *_in_words(*each[1:]))) for each in card.details]
    details = [label("\n".join(lines), "quiet", wrap=True)] if lines else []
    column(frame, label(card.title, "section", wrap=True), figure, *details, spacing=0).setContentsMargins(10, 6, 10, 6)
    return frame


class Cards(QWidget):
    """Cards one under another, headed by what they are of, with a line about them all."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(self)
        self._shown: tuple[object, ...] = ()
        self.texts: list[str] = []

    def show_cards(self, cards: list[Card], subject: str = "", caption: str = "", simulated: bool = False) -> None:
        caption += " · full scale" * bool(display.scaling) + " · simulated data" * simulated
        if (shown := (cards, subject, caption, display.scaling)) == self._shown:
            return
        self._shown, self.subject = shown, subject
        self.texts = [" ".join(_in_words(card.estimate, card.unit)).strip() for card in cards]
        clear(self._layout)
        if subject:
            self._layout.addWidget(label(breakable(display.named(subject)), "section", wrap=True))
        for widget in (*map(_framed, cards), label(caption, "quiet", wrap=True)) if cards else ():
            self._layout.addWidget(widget)
