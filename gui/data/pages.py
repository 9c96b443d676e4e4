"""The tables under the test matrix: the channel map, derived channels, loadings, and a test log's columns."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from analysis.core import typed, units
from analysis.core.errors import BasinlabError
from analysis.core.roles import ROLES, role_of
from analysis.core.wording import count
from analysis.project.model import Project
from analysis.project.programme import derived, edits, matrix
from analysis.project.programme.channel_map import layout_of, map_for
from analysis.project.programme.matrix import Typed
from analysis.readers import logbook
from analysis.readers.tables.cells import as_text
from analysis.report.full_scale import table_at
from analysis.report.table import Column, Table
from gui.store import Store
from gui.widgets.edit_table import Editable, EditTable
from gui.widgets.layout import button, column, row
from gui.widgets.text import label


class Page(QWidget):
    """A cell that is refused is explained, and the rest is used."""

    def __init__(self, store: Store, **buttons: Callable[[], None]) -> None:
        super().__init__()
        self.store, self.table = store, EditTable()
        self.table.typed.connect(self._type, Qt.ConnectionType.QueuedConnection)
        self.caption, self.complaint = label(role="quiet", wrap=True), label(role="error", wrap=True)
        self.complaint.hide()
        top = row(None, self.caption, *(button(text, action) for text, action in buttons.items()))
        top.setStretch(0, 1)
        column(self, top, self.table, self.complaint, spacing=4).setStretchFactor(self.table, 1)

    def _type(self, cells: list[Typed]) -> None:
        project, problems = self.store.project, []
        for cell in reversed(cells):  # a row's name comes first, and must change last
            try:
                project = self.edited(project, replace(cell, text=cell.text.strip()))
            except BasinlabError as error:
                problems.append(str(error))
        self.complaint.setText(" ".join(text[0].upper() + text[1:] for text in problems[:3]))
        self.complaint.setVisible(bool(problems))
        self.store.edit(project)

    def edited(self, project: Project, cell: Typed) -> Project:
        raise NotImplementedError

    def redraw(self) -> None:
        raise NotImplementedError


class ChannelMapPage(Page):
    KEYS = ("source", "name", "role", "unit", "factor", "offset", "sign")

    def redraw(self) -> None:
        assert self.store.current is not None
        project, raw = self.store.project, self.store.current.data.raw
        own, rows, tones = map_for(raw, project.channel_maps), [], dict[tuple[Hashable, str], str]()
        for channel in raw.channels:
            rule = own.rule(channel.name)
            shown = replace(channel, name=rule.name or channel.name, unit=rule.unit or channel.unit, role=rule.role)
            rows.append(
                (
                    channel.name,
                    shown.name,
                    role_of(shown),
                    shown.unit,
                    f"{rule.factor:.10g}",
                    f"{rule.offset:.10g}",
                    "+" if rule.sign > 0 else "−",
                )
            )
            tones |= {
                (channel.name, key): "quiet" for key in self.KEYS[1:] if getattr(rule, key) == getattr(type(rule), key)
            }
        table = Table(
            "", tuple(map(Column, ("In the file", *(key.capitalize() for key in self.KEYS[1:])))), tuple(rows)
        )
        self.table.show_content(
            Editable(table, [each.name for each in raw.channels], self.KEYS, self.KEYS[1:], {"role": ROLES}, tones)
        )
        alike = count(sum(layout_of(run.data.raw) == own.layout for run in project.runs), "run")
        self.caption.setText(
            f"For the {alike} with these channels. Value = sign × (factor × raw + offset), at model scale. "
            f"Roles: {', '.join(ROLES)}."
        )

    def edited(self, project: Project, cell: Typed) -> Project:
        assert self.store.current is not None
        own, text = map_for(self.store.current.data.raw, project.channel_maps), cell.text
        value: object = text.lower() if cell.column == "role" else units.symbol(text) if cell.column == "unit" else text
        if cell.column in ("factor", "offset"):
            value = typed.number(text) if text else float(cell.column == "factor")
        elif cell.column == "sign":
            value = {"": 1, "+": 1, "1": 1, "+1": 1, "-": -1, "-1": -1}.get(text.replace("−", "-"), 0)
        return edits.with_channel_map(project, own.with_rule(replace(own.rule(cell.subject), **{cell.column: value})))  # type: ignore[arg-type]


class DerivedPage(Page):
    KEYS = ("name", "quantity", "channel", "axis", "x", "y", "z")

    def __init__(self, store: Store) -> None:
        super().__init__(store, Add=self.add, Remove=self._remove)
        self.caption.setText(
            "A derivative of a channel; or motion, velocity, acceleration or relative motion at a point: x "
            "forward, y to "
            "port and z up from the measured one. Relative motion takes the probe abreast of the point as its channel."
        )

    def redraw(self) -> None:
        project, run = self.store.project, self.store.current
        columns = tuple(Column(key, "m") if key in "xyz" else Column(key.capitalize()) for key in self.KEYS)
        table = table_at(
            Table("", columns, tuple(tuple(vars(each).values()) for each in project.derived)), project.scaling
        )
        channels = [each.name for each in run.data.raw.channels] if run else []
        choices = {"quantity": [*derived.OF_A_CHANNEL, *derived.AT_A_POINT], "channel": channels}
        self.table.show_content(Editable(table, range(len(table.rows)), self.KEYS, self.KEYS, choices))

    def edited(self, project: Project, cell: Typed) -> Project:
        value = matrix.at_model_scale(cell.text or "0", "m", project.scaling) if cell.column in "xyz" else cell.text
        wanted = list(project.derived)
        wanted[cell.subject] = replace(wanted[cell.subject], **{cell.column: value})
        return replace(project, derived=tuple(wanted))

    def add(self) -> None:
        project = self.store.project
        self.store.edit(
            replace(project, derived=(*project.derived, derived.Derived(f"Point {len(project.derived) + 1}")))
        )

    def _remove(self) -> None:
        project, gone = self.store.project, self.table.selected_subjects()
        self.store.edit(
            replace(project, derived=tuple(each for n, each in enumerate(project.derived) if n not in gone))
        )


class LoadingsPage(Page):
    def __init__(self, store: Store) -> None:
        super().__init__(store, Add=self._add, Remove=self._remove)
        self.caption.setText("A run takes its loading's volume and GM, or else those among the model's particulars.")

    def redraw(self) -> None:
        loadings, keys = self.store.programme.loadings, list(matrix.LOADING_COLUMNS)
        table = table_at(matrix.loadings_table(loadings), self.store.project.scaling)
        self.table.show_content(Editable(table, [each.name for each in loadings], keys, keys))

    def edited(self, project: Project, cell: Typed) -> Project:
        return matrix.with_loading_cell(project, self.store.programme, cell)

    def _add(self) -> None:
        self.store.edit(edits.with_loading(self.store.project, f"Loading {len(self.store.programme.loadings) + 1}"))

    def _remove(self) -> None:
        """What was typed for it. A loading that runs have stays listed."""
        project, gone = self.store.project, self.table.selected_subjects()
        self.store.edit(replace(project, loadings=tuple(each for each in project.loadings if each.name not in gone)))


class LogPage(Page):
    def __init__(self, store: Store) -> None:
        super().__init__(
            store, **{"Header up": lambda: self._move_header(-1), "Header down": lambda: self._move_header(1)}
        )
        self.name = ""
        self.caption.setText(
            f"Type what each column holds: {', '.join(logbook.COLUMNS)}. Rows meet runs by file or run."
        )

    def _book(self, project: Project) -> logbook.Logbook:
        return next(book for book in project.logs if book.name == self.name)

    def redraw(self) -> None:
        book = self._book(self.store.project)
        below = book.sheet.rows[book.header_row + 1 :][:6]
        rows = tuple(
            (heading, holds, " · ".join(as_text(line[n]) for line in below))
            for n, (heading, holds) in enumerate(zip(book.headings, book.columns, strict=True))
        )
        table = Table("", tuple(map(Column, (f"Heading in row {book.header_row + 1}", "Holds", "First values"))), rows)
        self.table.show_content(
            Editable(
                table, range(len(rows)), ("heading", "holds", "values"), ("holds",), {"holds": list(logbook.COLUMNS)}
            )
        )

    def edited(self, project: Project, cell: Typed) -> Project:
        book, holds = self._book(project), cell.text.lower()
        columns = tuple(holds if n == cell.subject else each * (each != holds) for n, each in enumerate(book.columns))
        return project.opened(replace(book, columns=columns))

    def _move_header(self, step: int) -> None:
        book = self._book(self.store.project)
        if 0 <= (header := book.header_row + step) < len(book.sheet.rows):
            self.store.edit(
                self.store.project.opened(
                    replace(book, header_row=header, columns=logbook.guess_columns(book.sheet, header))
                )
            )
