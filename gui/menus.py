"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from analysis import __version__
from gui.data import importing
from gui.project_file import recent_projects
from gui.widgets import dialogs

if TYPE_CHECKING:
    from gui.window import MainWindow

Key = QKeySequence.StandardKey


def add_menus(window: "MainWindow") -> None:
    for title, fill in (("&File", _file), ("&Edit", _edit), ("&View", _view), ("&Help", _help)):
        fill(window.menuBar().addMenu(title), window)


def _add(
    menu: QMenu,
    window: "MainWindow",
    text: str,
    keys: list[str],
    action: Callable[[], object],
    when: Callable[[], object],
) -> None:
    """An entry that is enabled only `when` it can do something."""
    entry = menu.addAction(text, action)
    entry.setShortcuts([QKeySequence(each) for each in keys])
    window.store.changed.connect(lambda: entry.setEnabled(bool(when())))
    entry.setEnabled(bool(when()))


def _file(menu: QMenu, window: "MainWindow") -> None:
    store, file = window.store, window.file
    menu.addAction("&New project", Key.New, file.new)
    menu.addAction("&Open files or a project…", Key.Open, window.ask_files)
    menu.addAction("Open &folder…", QKeySequence("Ctrl+Shift+O"), lambda: window.open(dialogs.ask_folder(window)))
    recent = menu.addMenu("&Recent projects")
    recent.aboutToShow.connect(partial(_list_recent, recent, window))
    menu.addAction("Fo&llow a growing record…", QKeySequence("Ctrl+L"), window.ask_follow)
    menu.addAction("&Import an RAO sheet…", lambda: importing.import_raos(window, store))
    menu.addAction("Open the simulated e&xamples", window.open_examples)
    menu.addSeparator()
    menu.addAction("&Save", Key.Save, lambda: file.save())
    menu.addAction("Save &as…", QKeySequence("Ctrl+Shift+S"), lambda: file.save_as())
    menu.addSeparator()
    _add(menu, window, "&Export report…", ["Ctrl+E"], window.ask_export, window.export_button.isEnabled)
    _add(menu, window, "Export &curves to the template…", [], window.ask_export_curves, lambda: store.project.raos)
    menu.addAction("Save a blank RAO &template…", window.ask_save_template)
    menu.addSeparator()
    menu.addAction("&Quit", QKeySequence("Ctrl+Q"), window.close)


def _list_recent(menu: QMenu, window: "MainWindow") -> None:
    menu.clear()
    for path in recent_projects():
        menu.addAction(f"{path.stem}  ({path.parent})".replace("&", "&&"), partial(window.file.open, path))
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)


def _edit(menu: QMenu, window: "MainWindow") -> None:
    store = window.store
    _add(menu, window, "&Undo", ["Ctrl+Z"], store.undo, lambda: store.history.past)
    _add(menu, window, "&Redo", ["Ctrl+Y", "Ctrl+Shift+Z"], store.redo, lambda: store.history.future)
    menu.addSeparator()
    menu.addAction("&Paste RAOs", Key.Paste, lambda: importing.paste_raos(window, store))


def _view(menu: QMenu, window: "MainWindow") -> None:
    tabs = window.tabs
    for index in range(tabs.count()):
        menu.addAction(tabs.tabText(index), QKeySequence(f"Ctrl+{index + 1}"), partial(tabs.setCurrentIndex, index))
    menu.addSeparator()
    themes = QActionGroup(window)
    for name in ("system", "light", "dark"):
        action = themes.addAction(menu.addAction(f"{name.capitalize()} theme", partial(window.set_theme, name)))
        action.setCheckable(True)
        action.setChecked(name == dialogs.preferences().value("theme", "system"))


def _help(menu: QMenu, window: "MainWindow") -> None:
    about = f"Basinlab {__version__}\n\nTowing-tank analysis, with intervals.\nIt uses Qt and PySide6 under the LGPL."
    menu.addAction("Help on this &tab", QKeySequence("F1"), lambda: window.show_help())
    menu.addAction("A &first analysis", partial(window.show_help, "first-analysis.md"))
    menu.addAction("&About Basinlab", lambda: QMessageBox.about(window, "About Basinlab", about))
