"""A form that edits a frozen dataclass of settings, one field at a time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QMenu, QPushButton, QSizePolicy, QWidget

from analysis.core import typed
from analysis.core.errors import BasinlabError
from analysis.core.notes import Note
from analysis.core.units import quantity
from gui.widgets.display import display
from gui.widgets.layout import column, row
from gui.widgets.text import label, tip


class NumberField(QLineEdit):
    """A number with a decimal point or comma. Left empty, it is `default`, and shows what that means in grey.

    With a `unit`, it is shown and typed at the scale on show.
    """

    edited = Signal()

    def __init__(self, placeholder: str, default: float | None = None) -> None:
        super().__init__()
        self._default, self.unit = default, ""
        self.setPlaceholderText(placeholder)
        self.setMinimumWidth(40)
        self.editingFinished.connect(self._finished)

    def event(self, event: QEvent) -> bool:
        """Once what was typed is entered, undo and redo are the project's."""
        is_shortcut = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if is_shortcut and not self.isModified() and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y):  # type: ignore[attr-defined]
            return False
        return super().event(event)

    def _finished(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.edited.emit()

    def value(self) -> Any:
        return self._parsed(self.text().strip()) if self.text().strip() else self._default

    def show_value(self, value: Any) -> None:
        if not self.isModified():  # a result that arrives must not wipe what is being typed
            self.setText(self._text(value))
            self.setCursorPosition(0)

    @property
    def factor(self) -> float:
        return (display.scaling and display.scaling.factor(self.unit)) or 1.0

    def _parsed(self, text: str) -> float:
        return typed.number(text, self.unit) / self.factor

    def _text(self, value: Any) -> str:
        return "" if value is None else f"{value * self.factor:.{10 if self.factor == 1 else 6}g}"


class ScaleField(NumberField):
    def _parsed(self, text: str) -> float:
        return typed.scale(text)

    def _text(self, value: Any) -> str:
        return "" if value is None else f"1:{value:.10g}"


class WholeField(NumberField):
    def value(self) -> Any:
        value = super().value()
        return None if value is None else round(value)


class TextField(NumberField):
    """`tidy` gives the usual spelling of what was typed."""

    def __init__(self, tidy: Callable[[str], str] = str) -> None:
        super().__init__("")
        self._tidy = tidy

    def value(self) -> Any:
        return self._tidy(self.text().strip())

    def _text(self, value: Any) -> str:
        return str(value)


class NumbersField(NumberField):
    """Several numbers, parted by spaces, semicolons or a comma and a space."""

    def value(self) -> Any:
        return tuple(self._parsed(part) for part in re.split(r",?\s+|;|,$", self.text().strip()) if part)

    def _text(self, value: Any) -> str:
        return "; ".join(NumberField._text(self, each) for each in value)


class Choice(QComboBox):
    edited = Signal()

    def __init__(self, options: Sequence[tuple[str, Any]] = ()) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(70)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._options: list[tuple[str, Any]] = []
        self.set_options(options)
        self.activated.connect(self.edited)

    def set_options(self, options: Sequence[tuple[str, Any]]) -> None:
        if (named := [(display.named(text), value) for text, value in options]) != self._options:
            self._options = named
            self.clear()
            self.addItems([text for text, _ in named])
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)

    def value(self) -> Any:
        return self._options[self.currentIndex()][1] if self._options else None

    def show_value(self, value: Any) -> None:
        values = [each for _, each in self._options]
        if value not in values:
            self.set_options([*self._options, (str(value), value)])
            values.append(value)
        self.setCurrentIndex(values.index(value))

    def keep_among(self, options: Sequence[tuple[str, Any]]) -> None:
        """New options, with the same one chosen if it is among them."""
        chosen = self.currentText()
        self.set_options(options)
        self.setCurrentIndex(max(self.findText(chosen), 0))

    def fix_width(self, width: int) -> None:
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setFixedWidth(width)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a panel must not change a setting


class Tick(QCheckBox):
    edited = Signal()

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.clicked.connect(self.edited)

    def value(self) -> bool:
        return self.isChecked()

    def show_value(self, value: Any) -> None:
        self.setChecked(bool(value))


class Picker(QPushButton):
    """Several of some names, ticked in a menu. With none ticked its value is empty, which stands for `everything`."""

    edited = Signal()

    def __init__(self, everything: str) -> None:
        super().__init__(everything)
        self._everything = everything
        self._names: list[str] = []
        self._picked: tuple[str, ...] = ()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(70)
        self.choices = QMenu(self)
        self.choices.aboutToShow.connect(self.fill_menu)
        self.setMenu(self.choices)

    def set_names(self, names: Sequence[str]) -> None:
        self._names = list(names)

    def fill_menu(self) -> None:
        """List the names, with a tick on those that are picked."""
        self.choices.clear()
        entries: list[tuple[str, str | None]] = [(self._everything, None)]
        entries += [(name, name) for name in dict.fromkeys([*self._names, *self._picked])]
        for text, name in entries:
            action = self.choices.addAction(text.replace("&", "&&"), partial(self._toggle, name))
            action.setCheckable(True)
            action.setChecked(name in self._picked if name else not self._picked)

    def _toggle(self, name: str | None) -> None:
        if name is None:
            self._picked = ()
        elif name in self._picked:
            self._picked = tuple(each for each in self._picked if each != name)
        else:
            self._picked = (*self._picked, name)
        self.edited.emit()

    def value(self) -> tuple[str, ...]:
        return self._picked

    def show_value(self, value: Any) -> None:
        self._picked = tuple(value)
        text = f"{len(value)} channels" if len(value) > 1 else next(iter(value), self._everything)
        self.setText(text.replace("&", "&&"))


Field = NumberField | Choice | Tick | Picker


class Form(QWidget):
    """A refused entry stays on show, marked and explained, and changes nothing.

    If it `is_scaled`, a row whose title ends in a unit is shown and typed at the scale on show.
    """

    def __init__(self, apply: Callable[[Any], None], is_scaled: bool = True) -> None:
        super().__init__()
        self._is_scaled = is_scaled
        self._apply = apply
        self._settings: Any = None
        self.fields: dict[str, Field] = {}
        self._captions: list[QWidget] = []
        self._rows = QFormLayout()
        self._rows.setVerticalSpacing(4)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.complaint = label(role="error", wrap=True)
        self.complaint.hide()
        column(self, self._rows, self.complaint)

    def add(self, title: str, explanation: str, /, **fields: Field) -> None:
        """One row. Each keyword is the name of the setting that its field edits."""
        caption = label(title)
        self._captions.append(caption)
        for widget in (caption, *fields.values()):
            widget.setToolTip(tip(explanation))
        unit = re.search(r"\[(.+)\]$", title)
        for name, field in fields.items():
            if unit and isinstance(field, NumberField) and self._is_scaled:
                field.unit = unit[1]
            self.fields[name] = field
            field.setAccessibleName(f"{title} {name}".strip())
            field.edited.connect(lambda name=name: self._edit(name))
        line = row(None, *fields.values(), spacing=4)
        for index, field in enumerate(fields.values()):
            line.setStretch(index, int(not (index and isinstance(field, Tick))))
        if title:
            self._rows.addRow(caption, line)
        else:
            self._rows.addRow(line)

    @staticmethod
    def align(*forms: "Form") -> None:
        """Give forms that stand one under another the same column of captions."""
        captions = [caption for form in forms for caption in form._captions]
        width = max(caption.sizeHint().width() for caption in captions)
        for caption in captions:
            caption.setMinimumWidth(width)

    def show_settings(self, settings: Any) -> None:
        self._settings = settings
        self._mark(None, "")
        for name, field in self.fields.items():
            field.show_value(getattr(settings, name))

    def hint(self, name: str, text: str | float) -> None:
        """Show what an empty field stands for. A number is at model scale."""
        field = self.fields[name]
        assert isinstance(field, NumberField)
        if not isinstance(text, str):
            value = text * field.factor
            text = quantity(value, "", 3 if abs(value) < 0.1 else 4)  # six characters fit the narrowest field
        field.setPlaceholderText(text)

    def offer(self, name: str, options: Sequence[tuple[str, Any]]) -> None:
        field = self.fields[name]
        assert isinstance(field, Choice)
        field.set_options(options)

    def _edit(self, name: str) -> None:
        try:
            settings = replace(self._settings, **{name: self.fields[name].value()})
        except BasinlabError as error:
            self._mark(name, Note.of(str(error)).sentence)
        else:
            self.show_settings(settings)
            self._apply(settings)

    def _mark(self, culprit: str | None, complaint: str) -> None:
        self.complaint.setText(complaint[:1].upper() + complaint[1:])
        self.complaint.setVisible(bool(complaint))
        for name, field in self.fields.items():
            if bool(field.property("invalid")) != (name == culprit):
                field.setProperty("invalid", name == culprit)
                field.style().polish(field)


def confidence_choice() -> Choice:
    return Choice([("68 %", 0.68), ("90 %", 0.9), ("95 %", 0.95), ("99 %", 0.99)])
