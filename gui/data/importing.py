"""The ways in to the import dialogs."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from analysis.project.loading import pasted, unmapped
from analysis.project.model import Raos
from analysis.readers import ImportOptions
from analysis.readers.registry import Source, open_source
from gui.data.import_dialog import ImportDialog
from gui.data.mapping_dialog import MappingDialog
from gui.store import Store
from gui.widgets import dialogs


def import_record(parent: QWidget, store: Store, path: Path, options: ImportOptions) -> None:
    def ask(source: Source) -> None:
        dialog = ImportDialog(parent, store.jobs, source, options)
        dialog.accepted.connect(lambda: store.add([dialog.data]) if dialog.data else None)
        dialog.holds_raos.connect(lambda: map_raos(parent, store, unmapped(source)))
        dialog.open()

    store.jobs.submit("import", f"Reading {path.name}", partial(open_source, path), ask, urgent=True)


def map_raos(parent: QWidget, store: Store, given: Raos) -> None:
    dialog = MappingDialog(parent, store.jobs, given)
    dialog.accepted.connect(lambda: store.add([dialog.raos]) if dialog.raos else None)
    dialog.open()


def import_raos(parent: QWidget, store: Store) -> None:
    for path in dialogs.ask_file(parent, "Import an RAO sheet", dialogs.TABLES):
        work = partial(lambda path: unmapped(open_source(path)), path)
        store.jobs.submit("import", f"Reading {path.name}", work, partial(map_raos, parent, store), urgent=True)


def paste_raos(parent: QWidget, store: Store) -> None:
    taken = {file.name for file in store.project.tables}
    name = next(name for number in range(1, len(taken) + 2) if (name := f"Pasted {number}") not in taken)
    with dialogs.telling(parent, "Nothing was pasted"):
        map_raos(parent, store, pasted(QGuiApplication.clipboard().text(), name))
