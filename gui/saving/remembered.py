"""The window's place and the shares of its panes, from one start to the next."""

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QSplitter, QWidget

from gui.widgets.dialogs import preferences


def restore_geometry(window: QWidget) -> None:
    saved = preferences().value("geometry")
    if not (isinstance(saved, QByteArray) and window.restoreGeometry(saved)):
        room = window.screen().availableGeometry()
        window.resize(min(1500, room.width()), min(900, room.height() - 40))


def save_geometry(window: QWidget) -> None:
    preferences().setValue("geometry", window.saveGeometry())


def remember_panes(tab: QWidget) -> None:
    """Each splitter takes the shares that the user last dragged it to."""
    for number, splitter in enumerate(tab.findChildren(QSplitter)):
        key = f"panes/{type(tab).__name__}{number}"
        if isinstance(saved := preferences().value(key), QByteArray):
            splitter.restoreState(saved)
        splitter.splitterMoved.connect(lambda *_, key=key, own=splitter: preferences().setValue(key, own.saveState()))
