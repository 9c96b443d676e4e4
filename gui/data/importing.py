"""The ways in to the import dialogs. Each is imported when it is needed, since it has plots, which are slow to load."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QWidget

from analysis.project.loading import load, pasted, unmapped
from analysis.project.model import Raos
from analysis.readers import ImportOptions
from analysis.readers.registry import Source, open_source
from gui.store import Store
from gui.widgets import dialogs
from gui.widgets.form import Form, NumberField, Tick
from gui.widgets.layout import button, column
from gui.widgets.text import label


def import_record(parent: QWidget, store: Store, path: Path, options: ImportOptions) -> None:
    from gui.data.import_dialog import ImportDialog

    def ask(source: Source) -> None:
        dialog = ImportDialog(parent, store.jobs, source, options)
        dialog.accepted.connect(lambda: store.add([dialog.data]) if dialog.data else None)
        dialog.holds_raos.connect(lambda: map_raos(parent, store, unmapped(source)))
        dialog.open()

    store.jobs.submit("import", f"Reading {path.name}", partial(open_source, path, whole=True), ask, urgent=True)


def map_raos(parent: QWidget, store: Store, given: Raos) -> None:
    from gui.data.mapping_dialog import MappingDialog

    dialog = MappingDialog(parent, store.jobs, given)
    dialog.accepted.connect(lambda: store.add([dialog.raos]) if dialog.raos else None)
    dialog.open()


def import_raos(parent: QWidget, store: Store) -> None:
    for path in dialogs.ask_file(parent, "Import an RAO sheet", dialogs.TABLES):
        work = partial(lambda path: unmapped(open_source(path, whole=True)), path)
        store.jobs.submit("import", f"Reading {path.name}", work, partial(map_raos, parent, store), urgent=True)


def paste_raos(parent: QWidget, store: Store) -> None:
    name = store.project.unused_name("Pasted")
    with dialogs.telling(parent, "Nothing was pasted"):
        map_raos(parent, store, pasted(QGuiApplication.clipboard().text(), name))


def set_solver_options(parent: QWidget, store: Store, raos: Raos) -> None:
    """What a WAMIT file does not state. Each change reads it again."""
    dialog, path = QDialog(parent), Path(raos.file.path)
    dialog.setWindowTitle(f"Import settings: {path.name}")
    form = Form(
        lambda options: store.jobs.submit("import", f"Reading {path.name}", partial(load, path, options), store.add),
        is_scaled=False,
    )
    form.add("ULEN [m]", "WAMIT's length scale, from its geometry file", ulen=NumberField("1"))
    form.add("", "WAMIT's IPEROUT is 2", wamit_frequencies=Tick("The first column is ω, not the period"))
    form.show_settings(raos.options)
    column(dialog, label("These apply to WAMIT files.", "quiet"), form, button("Close", dialog.accept), margin=12)
    dialog.open()
