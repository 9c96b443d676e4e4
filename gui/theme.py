"""Light and dark colours, for widgets and plots alike."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from analysis.report.figure import COLOURS


@dataclass(frozen=True)
class Colours:
    window: str
    surface: str
    border: str
    text: str
    quiet: str
    accent: str
    selection: str
    warning: str
    warning_surface: str
    error: str
    error_surface: str
    series: dict[str, str]
    grades: dict[str, str]


_SERIES = {name: f"#{value}" for name, value in COLOURS.items()}
THEMES = {
    "light": Colours(
        window="#F1F3F6",
        surface="#FFFFFF",
        border="#D5DAE1",
        text="#1D232B",
        quiet="#5B6675",
        accent="#0065A0",
        selection="#DCECF7",
        warning="#B87700",
        warning_surface="#FFF6E0",
        error="#B93A12",
        error_surface="#FDECE6",
        series=_SERIES,
        grades={"good": "#D6EAF8", "fair": "#FFF2CC", "poor": "#F8CFB8"},
    ),
    "dark": Colours(
        window="#171B21",
        surface="#20262E",
        border="#39424E",
        text="#E6EAEF",
        quiet="#9BA6B4",
        accent="#63B7EA",
        selection="#27455C",
        warning="#E9B040",
        warning_surface="#372F1D",
        error="#FF8A65",
        error_surface="#40261F",
        series=_SERIES | {"blue": "#4DA8E6", "sky": "#A5DAF8", "green": "#2EC49A", "red": "#FF7F3F", "ink": "#E6EAEF"},
        grades={"good": "#1F4460", "fair": "#54481C", "poor": "#6B3520"},
    ),
}

_STYLE = """
QTabWidget::pane {{ border: none; border-top: 1px solid {border}; }}
QTabBar::tab {{ padding: 7px 16px; border: none; border-bottom: 2px solid transparent; color: {quiet}; }}
QTabBar::tab:selected {{ color: {accent}; border-bottom-color: {accent}; }}
QTabBar::tab:hover:!selected {{ color: {text}; }}
QTabBar#main::tab {{ font-weight: 600; padding: 8px 20px; }}
QTabWidget#views::pane {{ border: none; }}
QFrame#card, QWidget#plot, QGraphicsView, QListView, QTreeView, QTableView {{
    background: {surface}; border: 1px solid {border}; border-radius: 5px; }}
QComboBox QListView {{ border-radius: 0; }}
QTreeView::item {{ padding: 2px 0; }}
QTreeView::item:selected {{ background: {selection}; color: {text}; }}
QHeaderView {{ background: transparent; }}
QHeaderView::section {{
    background: transparent; color: {quiet}; border: none; border-bottom: 1px solid {border}; padding: 4px 6px; }}
QTableCornerButton::section {{ background: transparent; border: none; }}
QLineEdit {{ background: {surface}; border: 1px solid {border}; border-radius: 3px; padding: 2px 4px; }}
QLineEdit:focus {{ border-color: {accent}; }}
QLineEdit:disabled {{ background: {window}; }}
QLineEdit[invalid="true"] {{ border-color: {error}; background: {error_surface}; }}
QPushButton {{ background: {surface}; border: 1px solid {border}; border-radius: 4px; padding: 4px 10px; }}
QPushButton:hover, QPushButton:focus {{ border-color: {accent}; }}
QPushButton#primary {{ background: {accent}; border-color: {accent}; color: {surface}; font-weight: 600; }}
QPushButton:disabled, QPushButton#primary:disabled {{ background: {window}; border-color: {border}; color: {quiet}; }}
QToolButton#corner {{ border: none; color: {quiet}; background: transparent; }}
QToolButton#corner::menu-indicator {{ image: none; }}
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {{
    width: 12px; height: 12px; background: {surface}; border: 1px solid {quiet}; border-radius: 1px; }}
QLabel#section {{ font-weight: 600; }}
QLabel#quiet, QStatusBar, QStatusBar QLabel {{ color: {quiet}; }}
QLabel#headline {{ font-size: 24px; font-weight: 600; }}
QLabel#invitation {{ font-size: 19px; font-weight: 600; }}
QLabel#warning {{ background: {warning_surface}; border-left: 3px solid {warning}; padding: 5px 6px; }}
QLabel#error {{ background: {error_surface}; border-left: 3px solid {error}; padding: 5px 6px; }}
QFrame#banner {{ background: {warning_surface}; border-bottom: 1px solid {warning}; }}
QPushButton:checked {{ background: {selection}; border-color: {accent}; }}
QFrame#dropzone {{ border: 2px dashed {border}; border-radius: 10px; }}
QScrollArea {{ border: none; }}
QSplitter::handle {{ background: transparent; }}
QStatusBar::item {{ border: none; }}
QToolTip {{ background: {surface}; color: {text}; border: 1px solid {border}; padding: 4px; }}
"""


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.colours = THEMES["light"]
        self.name = ""

    def apply(self, name: str) -> None:
        """`name` is "light", "dark" or "system"."""
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        if name not in THEMES:
            name = "dark" if application.styleHints().colorScheme() == Qt.ColorScheme.Dark else "light"
        if name == self.name:
            return
        if not self.name:
            application.setStyle("Fusion")
            font = application.font()
            font.setPixelSize(12)  # logical pixels: the same layout on every platform, scaled with the screen
            application.setFont(font)
        self.name, self.colours = name, THEMES[name]
        application.setPalette(_palette(self.colours))
        application.setStyleSheet(_STYLE.format(**vars(self.colours)))
        self.changed.emit()

    def series(self, name: str, alpha: int = 255) -> QColor:
        colour = QColor(self.colours.series[name])
        colour.setAlpha(alpha)
        return colour


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.surface), QColor(colours.window))
    for colour, roles in (
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)),
        (colours.surface, (role.Base, role.Button, role.ToolTipBase)),
        (colours.window, (role.AlternateBase,)),
        (colours.selection, (role.Highlight,)),
        (colours.quiet, (role.PlaceholderText,)),
        (colours.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.quiet))
    return palette


theme = Theme()
