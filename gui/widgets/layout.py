"""Shorthand for layouts."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLayout,
    QPushButton,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

GAP = 8


def _filled(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], spacing: int, margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)


def column(owner: QWidget | None, *items: QWidget | QLayout | None, spacing: int = 6, margin: int = 0) -> QVBoxLayout:
    """None among the items is a stretch."""
    layout = QVBoxLayout() if owner is None else QVBoxLayout(owner)
    _filled(layout, items, spacing, margin)
    return layout


def row(owner: QWidget | None, *items: QWidget | QLayout | None, spacing: int = 6, margin: int = 0) -> QHBoxLayout:
    layout = QHBoxLayout() if owner is None else QHBoxLayout(owner)
    _filled(layout, items, spacing, margin)
    return layout


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolled(layout: QLayout) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(boxed(layout))
    area.verticalScrollBar().rangeChanged.connect(lambda _, most: area.setViewportMargins(0, 0, 4 * bool(most), 0))
    return area


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Each widget with its share of the room."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setHandleWidth(GAP)
    splitter.setChildrenCollapsible(False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([10 * share for _, share in parts])
    return splitter


def views(changed: Callable[[], object], pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    tabs.setObjectName("views")
    for title, page in pages.items():
        tabs.addTab(page, title)
    tabs.currentChanged.connect(lambda: changed())
    return tabs


def three_panes(left: QWidget, middle: QWidget, right: QWidget) -> QSplitter:
    """Inputs, plots and numbers: the shape of every tab. Extra room goes to the plots."""
    left.setMinimumWidth(240)
    right.setMinimumWidth(250)
    splitter = split((left, 1), (middle, 1), (right, 1))
    splitter.setContentsMargins(GAP, GAP, GAP, 0)
    splitter.setStretchFactor(1, 1)
    splitter.setSizes([250, 500, 280])
    return splitter


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def button(text: str, action: Callable[[], object], primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setObjectName("primary" if primary else "")
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget
