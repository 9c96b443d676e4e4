"""Notes on screen: folded, few, and each with a link to the setting that mends it."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel, QPlainTextEdit, QWidget

from analysis.core.notes import SETTINGS, Note, folded, notes_of
from analysis.core.wording import count
from gui.widgets.display import display
from gui.widgets.layout import button, clear, column, scrolled, split
from gui.widgets.text import breakable, label, tip

MOST_SHOWN = 4  # errors and warnings: more would push the numbers out of sight
MOST_ASSUMED, MOST_LINKED = 24, 60


class NoteList(QWidget):
    """Errors, then warnings, then what was assumed."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(self, spacing=5)
        self._given: tuple[object, ...] = ()
        self._notes: list[Note] = []
        self.lines: list[str] = []

    def show_notes(self, errors: Iterable[str] = (), warnings: Iterable[str] = (), assumed: Iterable[str] = ()) -> None:
        texts = [tuple(map(display.named, each)) for each in (errors, warnings, assumed)]
        if (given := (texts, display.scaling)) == self._given:
            return
        self._given, self._notes = given, notes_of(texts[0], texts[1], texts[2])
        shown = folded(self._notes)
        self.lines = [note.text for note in shown]
        serious = [note for note in shown if note.severity != "assumption"]
        assumptions = [note for note in shown if note.severity == "assumption"]
        clear(self._layout)
        for note in serious[:MOST_SHOWN]:
            self._layout.addWidget(_linked([note], note.severity))
        if hidden := serious[MOST_SHOWN:]:
            self._layout.addWidget(button(f"{count(len(hidden), 'more warning')}…", self._show_all))
        if assumptions:
            self._layout.addWidget(label("Assumed", "section"))
            self._layout.addWidget(_linked(assumptions[:MOST_ASSUMED], "quiet"))
        if not hidden and len(serious) + min(len(assumptions), MOST_ASSUMED) < len(set(self._notes)):
            self._layout.addWidget(button(f"Show all {len(set(self._notes))} notes…", self._show_all))
        if shown and display.scaling:
            self._layout.addWidget(label("Numbers in notes are at model scale.", "quiet", wrap=True))

    def _show_all(self) -> None:
        """One of each kind comes first, with its link; then every note, to search or copy."""
        dialog, text = QDialog(self), QPlainTextEdit("\n".join(dict.fromkeys(note.text for note in self._notes)))
        kinds = _linked(folded(self._notes)[:MOST_LINKED], "")
        kinds.linkActivated.connect(dialog.accept)
        dialog.setWindowTitle("All notes")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        text.setReadOnly(True)
        column(
            dialog,
            split((scrolled(column(None, kinds, None)), 60), (text, 40), vertical=True),
            button("Close", dialog.accept),
            margin=10,
        )
        dialog.resize(820, 520)
        dialog.open()


def _linked(notes: list[Note], role: str) -> QLabel:
    def marked_up(note: Note) -> str:
        link = f' <a href="{note.setting}">{SETTINGS[note.setting]}&nbsp;›</a>' if note.setting else ""
        return f'<p style="margin: 0 0 {4 * (note is not notes[-1])}px 0">{html.escape(breakable(note.text))}{link}</p>'

    widget = label("", role, wrap=True)
    widget.setTextFormat(Qt.TextFormat.RichText)
    widget.setText("".join(map(marked_up, notes)))
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
    widget.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    widget.setToolTip(tip(" ".join(notes[0].others[:6])) if len(notes) == 1 else "")
    widget.linkActivated.connect(display.remedy_requested)
    return widget
