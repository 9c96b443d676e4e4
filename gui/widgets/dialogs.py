"""Small dialogs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from analysis.core.errors import BasinlabError
from analysis.core.notes import Note
from analysis.project.storage.file import SUFFIX
from analysis.readers.paths import SUFFIXES

TABLES = f"Records and RAOs ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
ANYTHING = (
    f"All that Basinlab opens ({' '.join(f'*{each}' for each in (SUFFIX, *SUFFIXES))});;Projects (*{SUFFIX});;{TABLES}"
)


def preferences() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Basinlab", "Basinlab")


def _last_folder() -> Path:
    return Path(str(preferences().value("folder", str(Path.home()))))


def _remember(folder: Path) -> None:
    preferences().setValue("folder", str(folder))


def ask_files(parent: QWidget) -> list[Path]:
    paths = [Path(name) for name in QFileDialog.getOpenFileNames(parent, "Open", str(_last_folder()), ANYTHING)[0]]
    if paths:
        _remember(paths[0].parent)
    return paths


def ask_file(parent: QWidget, title: str, kinds: str) -> list[Path]:
    """One path, or none."""
    name = QFileDialog.getOpenFileName(parent, title, str(_last_folder()), kinds)[0]
    return [Path(name)] if name else []


def ask_folder(parent: QWidget) -> list[Path]:
    name = QFileDialog.getExistingDirectory(parent, "Open a folder of records", str(_last_folder()))
    if name:
        _remember(Path(name))
    return [Path(name)] if name else []


def ask_save_path(parent: QWidget, title: str, suggestion: str, kind: str) -> Path | None:
    """The path always ends in the suffix of the `suggestion`."""
    suffix = Path(suggestion).suffix
    name = QFileDialog.getSaveFileName(parent, title, str(_last_folder() / suggestion), f"{kind} (*{suffix})")[0]
    if not name:
        return None
    path = Path(name if name.lower().endswith(suffix) else name + suffix)
    _remember(path.parent)
    if path != Path(name) and path.exists():  # the file dialog asked about another name
        box = _box(parent, title, f"{path.name} already exists. Replace it?")
        box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
        return path if box.exec() == QMessageBox.StandardButton.Yes else None
    return path


def _box(parent: QWidget, title: str, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(Note.of(text).sentence)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def ask_to_save(parent: QWidget, name: str, save: Callable[[], object], discard: Callable[[], object]) -> None:
    box, choice = _box(parent, "Unsaved changes", f"Save the changes to {name}?"), QMessageBox.StandardButton
    box.setStandardButtons(choice.Save | choice.Discard | choice.Cancel)
    box.setDefaultButton(choice.Save)
    answers = {choice.Save.value: save, choice.Discard.value: discard}
    box.finished.connect(lambda answer: QTimer.singleShot(0, parent, answers[answer]) if answer in answers else None)
    box.open()


def tell(parent: QWidget, title: str, text: str, details: str = "") -> None:
    """A message that does not stop the event loop."""
    box = _box(parent, title, text)
    box.setDetailedText(details)
    box.open()


@contextmanager
def telling(parent: QWidget, title: str) -> Iterator[None]:
    """Shows an error that the user can mend, instead of raising it."""
    try:
        yield
    except BasinlabError as error:
        tell(parent, title, str(error))
