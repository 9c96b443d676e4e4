"""The test matrix: a row for each run, and one for each other file."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QInputDialog, QLineEdit, QMenu, QWidget

from analysis.core.curve import ScoreFile
from analysis.core.notes import Note
from analysis.core.wording import count
from analysis.project.model import Project, Raos, Run, Unread, Variant
from analysis.project.programme import edits, matrix
from analysis.project.programme.conditions import Entry
from analysis.project.programme.facts import KINDS
from analysis.rao.measured.runs import RunWave
from analysis.readers.logbook import Logbook
from analysis.report.full_scale import table_at
from gui.store import Store
from gui.widgets.display import display
from gui.widgets.edit_table import Editable, EditTable
from gui.widgets.layout import button, column, row
from gui.widgets.text import label, tip

Opened = Run | Raos | ScoreFile | Logbook | Variant | Unread
Key = int | str | Path  # of a run, of another file, of an unread one
STATED = ("the user", "the test log")


def opened(project: Project) -> dict[Key, Opened]:
    files: dict[Key, Opened] = {run.key: run for run in project.runs}
    files |= {each.file.name: each for each in project.raos}
    files |= {file.name: file for file in project.score_files}
    files |= {each.name: each for each in project.variants}
    files |= {book.name: book for book in project.logs}
    return files | {file.path: file for file in project.unread}


def _described(item: Opened) -> tuple[str, str, str]:
    """The name, kind and contents of a file that is no run."""
    if isinstance(item, Unread):
        return item.failure.source, "not read", Note.of(item.failure.reason).sentence.partition(": ")[2]
    if isinstance(item, Raos):
        return item.file.name, "RAOs", count(len(item.file.curves), "curve")
    if isinstance(item, ScoreFile):
        return item.name, "scores", count(len(item.scores), "score")
    return (item.name, "hull", item.hull.name) if isinstance(item, Variant) else (item.name, "test log", "")


def _marks(entry: Entry, wave: RunWave | None) -> tuple[dict[str, str], dict[str, str]]:
    """Each cell's tone and tip. What was recognised is grey, and what was stated is plain."""
    origins = entry.origins | {"froude": entry.origins.get("speed", "")}
    tones = {name: "quiet" for name in (*vars(entry.facts), "froude") if origins.get(name) not in STATED}
    tones |= {} if entry.run.condition else {"condition": "quiet"}
    tones |= {"run": "warning"} if entry.run.data.raw.warnings else {}
    tones |= dict.fromkeys(entry.measured_otherwise, "warning")
    tones |= {"kind": "error"} if entry.facts.kind == "unusable" else {}
    tips = {name: f"From {origin}" for name, origin in origins.items() if origin} | {"kind": entry.reason}
    if entry.run.calibrations is None:
        tones["calibration"] = "quiet"
    if wave:
        tips["calibration"] = f"{' + '.join(wave.calibrations)}. {wave.reason}" if wave.calibrations else wave.reason
        if wave.is_doubtful:
            tones["calibration"] = "warning"
    return tones if entry.run.included else dict.fromkeys(matrix.COLUMNS, "quiet"), tips


class Matrix(QWidget):
    log_requested = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._shown: tuple[object, ...] = ()
        self.table = EditTable(is_sortable=True)
        self.table.typed.connect(self._type, Qt.ConnectionType.QueuedConnection)
        self.table.ticked.connect(lambda keys, ticked: store.edit(store.project.with_runs(keys, included=ticked)))
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._pop_up)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setFixedWidth(150)
        self.filter.textChanged.connect(self.table.set_filter)
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._fill_menu)
        actions = button("Selected runs", lambda: None)
        actions.setMenu(self.menu)
        self.summary, self.complaint = label(role="quiet"), label(role="error", wrap=True)
        self.summary.setToolTip(
            tip("Grey is recognised, and can be typed over. Typing fills all selected rows. Delete takes it back.")
        )
        self.complaint.hide()
        top = row(
            None,
            label("Test matrix", "section"),
            self.summary,
            None,
            self.filter,
            actions,
            button("Import test log…", self.log_requested.emit),
        )
        column(self, top, self.table, self.complaint, spacing=4).setStretchFactor(self.table, 1)

    @property
    def keys(self) -> list[int]:
        return [key for key in self.table.selected_subjects() if isinstance(key, int)]

    def redraw(self, current: Key) -> None:
        project, programme = self._store.project, self._store.programme
        if (shown := (programme, project, self._store.results.run_waves)) != self._shown:
            self._shown = shown
            self.table.show_content(self._content())
            self.summary.setText(
                f"{count(len(project.runs), 'run')} in {count(len(programme.conditions), 'condition')}"
            )
        self.table.choose(current)

    def _content(self) -> Editable:
        project, programme = self._store.project, self._store.programme
        waves = self._store.results.run_waves
        table = table_at(matrix.matrix_table(programme, project.particulars, waves), self._store.results.scaling)
        files = opened(project)
        others = {key: _described(item) for key, item in files.items() if not isinstance(item, Run)}
        rows = tuple((name, kind, *[None] * (len(table.columns) - 3), about) for name, kind, about in others.values())
        tones: dict[tuple[Hashable, str], str] = {(file.path, "kind"): "error" for file in project.unread}
        tips: dict[tuple[Hashable, str], str] = {}
        for key, entry in programme.entries.items():
            for marks, own in zip((tones, tips), _marks(entry, waves.get(entry.run.name)), strict=True):
                marks.update({(key, name): text for name, text in own.items()})
        choices = {
            "kind": KINDS,
            "loading": [each.name for each in programme.loadings],
            "calibration": [*matrix.calibration_names(programme), matrix.OWN_PROBE],
        }
        ticks: dict[Hashable, bool] = {run.key: run.included for run in project.runs}
        names = matrix.matrix_keys(programme)
        return Editable(
            replace(table, rows=table.rows + rows),
            list(files),
            names,
            names[1:],
            choices,
            tones,
            tips,
            ticks,
            set(others),
        )

    def _type(self, cells: list[matrix.Typed]) -> None:
        project, problems = matrix.with_matrix_cells(self._store.project, self._store.programme, cells)
        self.complain(problems)
        self._store.edit(project)

    def complain(self, problems: list[str]) -> None:
        more = f" And {count(len(problems) - 1, 'more cell')}." if problems[1:] else ""
        self.complaint.setText(Note.of(problems[0]).sentence + more if problems else "")
        self.complaint.setVisible(bool(problems))

    def _pop_up(self, position: QPoint) -> None:
        self.menu.popup(self.table.viewport().mapToGlobal(position))

    def _fill_menu(self) -> None:
        self.menu.clear()
        programme, keys = self._store.programme, self.keys
        names = list(dict.fromkeys(programme.condition_of[key].name for key in keys if key in programme.condition_of))
        kinds = self.menu.addMenu("Kind")
        kinds.setEnabled(bool(keys))
        for text, kind in (("As recognised", ""), *((each.capitalize(), each) for each in KINDS)):
            kinds.addAction(text, partial(self._type, [matrix.Typed(key, "kind", kind) for key in keys]))
        self.menu.addSeparator()
        self.menu.addAction("Rename their condition…", lambda: self._ask_name(names[0])).setEnabled(len(names) == 1)
        self.menu.addAction("Split them off", self.split).setEnabled(bool(names))
        self.menu.addAction("Merge their conditions", self.merge).setEnabled(len(names) > 1)
        self.menu.addAction("Group them automatically", lambda: self._regroup(keys, None)).setEnabled(bool(keys))
        statistics = self.menu.addAction("Give their condition statistics")
        statistics.triggered.connect(lambda is_wanted: self._set_statistics(names[0], is_wanted))
        statistics.setCheckable(True)
        statistics.setEnabled(len(names) == 1 and programme.condition_of[keys[0]].kind in ("regular", "calm"))
        statistics.setChecked(bool(names) and self._store.project.settings_of(names[0]).statistics)
        self.menu.addSeparator()
        self.menu.addAction("Remove from the project", self.remove).setEnabled(bool(self.table.selected_subjects()))

    def _regroup(self, keys: list[int], name: str | None) -> None:
        self._store.edit(edits.regrouped(self._store.project, self._store.programme, keys, name))

    def _whole_conditions(self) -> list[int]:
        of = self._store.programme.condition_of
        return [key for own in self.keys if own in of for key in of[own].keys]

    def _ask_name(self, old: str) -> None:
        name, accepted = QInputDialog.getText(self, "Rename the condition", "Name" + " " * 80, text=display.named(old))
        if accepted and name.strip():
            self._regroup(self._whole_conditions(), name.strip())

    def split(self) -> None:
        self._regroup(self.keys, edits.split_name(self._store.programme, self.keys[0]))

    def merge(self) -> None:
        keys = self._whole_conditions()
        self._regroup(keys, self._store.programme.condition_of[keys[0]].name)

    def _set_statistics(self, name: str, is_wanted: bool) -> None:
        self._store.edit(
            edits.with_condition_settings(self._store.project, self._store.programme, name, statistics=is_wanted)
        )

    def remove(self) -> None:
        """Close what is selected. The files are not touched."""
        keys = self.table.selected_subjects()
        runs, paths, names = ([key for key in keys if isinstance(key, kind)] for kind in (int, Path, str))
        self._store.edit(self._store.project.without(runs, paths, names))  # type: ignore[arg-type]
