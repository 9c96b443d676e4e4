"""Filling the menu bar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QTabWidget, QWidget

from analysis import __version__
from gui.saving.project_file import recent_projects
from gui.widgets import dialogs


def add_entry(
    menu: QMenu,
    text: str,
    keys: str,
    action: Callable[[], object],
    when: Callable[[], object] | None = None,
    changed: SignalInstance | None = None,
) -> None:
    """`keys` are parted by commas. It is enabled only `when` it can do something, which is asked at each `changed`."""
    entry = menu.addAction(text, lambda: action())
    entry.setShortcuts([QKeySequence(each) for each in keys.split(",") if each])
    if when and changed:
        changed.connect(lambda: entry.setEnabled(bool(when())))
        entry.setEnabled(bool(when()))


def add_recent(menu: QMenu, open_project: Callable[[Path], None]) -> None:
    recent = menu.addMenu("&Recent projects")

    def fill() -> None:
        recent.clear()
        for path in recent_projects():
            recent.addAction(f"{path.stem}  ({path.parent})".replace("&", "&&"), partial(open_project, path))
        if recent.isEmpty():
            recent.addAction("None yet").setEnabled(False)

    recent.aboutToShow.connect(fill)


def add_view(menu: QMenu, tabs: QTabWidget, set_theme: Callable[[str], None]) -> None:
    for index in range(tabs.count()):
        add_entry(menu, tabs.tabText(index), f"Ctrl+{index + 1}", partial(tabs.setCurrentIndex, index))
    menu.addSeparator()
    themes = QActionGroup(menu)
    for name in ("system", "light", "dark"):
        action = themes.addAction(menu.addAction(f"{name.capitalize()} theme", partial(set_theme, name)))
        action.setCheckable(True)
        action.setChecked(name == dialogs.preferences().value("theme", "system"))


def add_help(menu: QMenu, window: QWidget, show_page: Callable[[str | None], None]) -> None:
    about = f"Basinlab {__version__}\n\nTowing-tank analysis, with intervals.\nIt uses Qt and PySide6 under the LGPL."
    add_entry(menu, "Help on this &tab", "F1", partial(show_page, None))
    add_entry(menu, "A &first analysis", "", partial(show_page, "first-analysis.md"))
    add_entry(menu, "&About Basinlab", "", lambda: QMessageBox.about(window, "About Basinlab", about))
