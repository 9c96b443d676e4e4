"""The views of a benchmark: small multiples, the score matrix, and the numbers of one case."""

from collections import Counter

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QWidget

from analysis.benchmark.result import BenchmarkResult, Case
from analysis.core.wording import count
from analysis.report.benchmark import figures, tables
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.plots.plot_grid import PlotGrid
from gui.widgets.form import Choice, Tick
from gui.widgets.layout import boxed, column, row, split
from gui.widgets.notes import NoteList
from gui.widgets.table_view import TableStack, TableView
from gui.widgets.text import Card, Cards, label, tip

MOST_PLOTS = 9
MOST_ACROSS = 3


class Multiples(QWidget):
    """Responses down and headings across, for one speed at a time."""

    toggled = Signal(str)  # the place of a measured point
    chosen = Signal(object)  # a case

    def __init__(self) -> None:
        super().__init__()
        self._result: BenchmarkResult | None = None
        self.cases: list[Case] = []
        self.page = Choice()
        self.page.fix_width(260)
        self.page.edited.connect(self._draw)
        self.grid = PlotGrid()
        self.grid.clicked.connect(self._clicked)
        self.grid.pressed.connect(lambda index: self.chosen.emit(self.cases[index]))
        hint = label("Click a plot for its numbers, or a point to exclude or restore it.", "quiet", wrap=True)
        self.phases = Tick("Phases")
        self.phases.edited.connect(self._draw)
        top = row(None, hint, self.phases, self.page)
        top.setStretch(0, 1)
        column(self, top, self.grid, spacing=4)

    def show_result(self, result: BenchmarkResult) -> None:
        if result is not self._result:
            self._result, index = result, self.page.currentIndex()
            pages = [(title, number) for number, (title, _) in enumerate(self._pages())]
            self.page.set_options(pages)
            self.page.setCurrentIndex(min(max(index, 0), len(pages) - 1))
            self.page.setVisible(len(pages) > 1 or any(title for title, _ in pages))
            self._draw()

    def _pages(self) -> list[tuple[str, list[Case]]]:
        """By speed and case variables; by response too where one page would be too long."""
        cases = (self._result.scored or list(self._result.cases)) if self._result else []
        pages: dict[str, list[Case]] = {}
        sizes = Counter(case.lead.condition for case in cases)
        for case in cases:
            lead = case.lead
            crowded = sizes[lead.condition] > MOST_PLOTS
            pages.setdefault(", ".join(filter(None, (lead.condition, lead.subject * crowded))), []).append(case)
        return [
            (title + f" ({first // MOST_PLOTS + 1})" * (len(own) > MOST_PLOTS), own[first : first + MOST_PLOTS])
            for title, own in pages.items()
            for first in range(0, len(own), MOST_PLOTS)
        ]

    def _draw(self) -> None:
        pages = self._pages()
        self.cases = pages[self.page.currentIndex()][1] if pages else []
        subjects = list(dict.fromkeys(case.lead.subject for case in self.cases))
        headings = sorted({case.lead.heading or 0 for case in self.cases})
        self.cases.sort(key=lambda case: (subjects.index(case.lead.subject), case.lead.heading or 0))
        make = figures.phase_figure if self.phases.value() else figures.rao_figure
        shown = [make(self._result, case, named=False) for case in self.cases if self._result]
        if 1 < len(headings) <= MOST_ACROSS:
            self.grid.show_figures(
                shown, [(subjects.index(c.lead.subject), headings.index(c.lead.heading or 0)) for c in self.cases]
            )
        else:
            self.grid.flow(shown, MOST_ACROSS if len(shown) > 4 else 2 if len(shown) > 2 else 1)

    def _clicked(self, index: int, point: int) -> None:
        if measured := self.cases[index].measured:
            self.toggled.emit(measured.places[point])


class Matrix(QWidget):
    """One measure for every case and code. A cell selects the plots beneath."""

    toggled = Signal(str)
    chosen = Signal(object, str)  # a case and a source

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[BenchmarkResult, Case | None, str] | None = None
        self.measure = Choice()
        self.measure.fix_width(220)
        self.measure.edited.connect(self._fill)
        self.table = TableView()
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectItems)
        self.table.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.table.setAlternatingRowColors(False)
        self.table.selectionModel().currentChanged.connect(self._current_changed)
        self.rao, self.agreement = Plot(), Plot()
        for plot in (self.rao, self.agreement):
            plot.clicked.connect(self._clicked)
        hint = label("Click a cell to plot it. Blue is good, orange poor.", "quiet")
        hint.setToolTip(tip(tables.GRADES_NOTE))
        top = boxed(column(None, row(None, hint, None, self.measure), self.table, spacing=4))
        column(self, split((top, 50), (split((self.rao, 58), (self.agreement, 42)), 50), vertical=True))

    def show_case(self, result: BenchmarkResult, case: Case | None, source: str) -> None:
        if self._shown == (result, case, source):
            return
        self._shown, measure = (result, case, source), self.measure.value()
        held = [
            name for name in tables.MEASURES if any(name in row.measures for each in result.cases for row in each.rows)
        ]
        self.measure.set_options([(tables.MEASURES[name].heading, name) for name in held])
        if held:
            self.measure.show_value(
                measure if measure in held else "td_experiment" if "td_experiment" in held else held[0]
            )
        self._fill()
        self.rao.draw(figures.rao_figure(result, case) if case else BLANK)
        self.agreement.setVisible(bool(case and case.measured))
        self.agreement.draw(figures.agreement_figure(result, case, source) if case else BLANK)

    def _fill(self) -> None:
        if self._shown:
            self.table.show_table(tables.matrix_table(self._shown[0], self.measure.value() or "fime"))

    def _current_changed(self, index: QModelIndex) -> None:
        if self._shown and index.isValid():
            self.chosen.emit(self._shown[0].scored[index.row()], self.table.table.columns[index.column()].title)

    def _clicked(self, point: int) -> None:
        if self._shown and (case := self._shown[1]) and case.measured:
            self.toggled.emit(case.measured.places[point])


class Numbers(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cards = Cards()
        self.best = label(wrap=True)
        self._measures = TableStack(tables.SYMBOLS)
        self.problems, self.notes = NoteList(), NoteList()
        column(self, self.cards, self.problems, self._measures, self.best, self.notes, None)

    def show_case(self, result: BenchmarkResult, case: Case | None, source: str, simulated: bool) -> None:
        scored = case.row(source) if case else None
        cards = []
        if scored and scored.fime:
            side = (
                "" if scored.fime.holds(1) else "It underestimates." if scored.fime.value > 1 else "It overestimates."
            )
            cards = [Card(f"FIME of {source}", scored.fime, "", (side,) * bool(side), tables.MEASURES["fime"].tip)]
        self.cards.show_cards(
            cards, case.lead.case if case else "", count(scored.points, "point") if scored else "", simulated
        )
        self._measures.show_tables([tables.case_table(case, source)] if case else [])
        self.best.setText(tables.best_text(case) if case else "")
        axis = figures.shown_abscissa(result, case)[1] if case else ""
        self.problems.show_notes(result.problems, filter(None, (axis,)))
        self.notes.show_notes((), result.findings, result.assumptions)
