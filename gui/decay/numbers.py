"""The numbers of one run, and what to know about them."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from analysis.core.errors import Failure
from analysis.core.estimate import Estimate
from analysis.core.units import quantity
from analysis.core.wording import count, percent
from analysis.decay import DecayResult
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.report.decay import tables
from analysis.report.decay.conditions import runs_of
from analysis.report.full_scale import converted
from gui.widgets.display import display
from gui.widgets.layout import column
from gui.widgets.notes import NoteList
from gui.widgets.table_view import TableStack
from gui.widgets.text import Card, Cards, label, tip


class Numbers(QWidget):
    kept = Signal(str, bool)  # a run's title, and whether it is to be pooled although it is no repeat

    def __init__(self) -> None:
        super().__init__()
        self.cards = Cards()
        self.warnings, self.assumed = NoteList(), NoteList()
        self._coefficients = TableStack(tables.SYMBOLS)
        self.strays, self._strays_caption = (
            QListWidget(),
            label("Tick a run to pool it all the same", "quiet", wrap=True),
        )
        self.strays.itemChanged.connect(
            lambda item: self.kept.emit(item.text(), item.checkState() == Qt.CheckState.Checked)
        )
        column(
            self, self.cards, self._strays_caption, self.strays, self.warnings, self._coefficients, self.assumed, None
        )

    def show_strays(self, left_out: list[str], kept: list[str]) -> None:
        """The runs of a pool that are no repeats: those left out, and those that the user has put back."""
        titles = sorted([*left_out, *kept])
        with QSignalBlocker(self.strays):
            if titles != [self.strays.item(row).text() for row in range(self.strays.count())]:
                self.strays.clear()
                for title in titles:
                    QListWidgetItem(title, self.strays).setToolTip(tip(title))
            for row, title in enumerate(titles):
                self.strays.item(row).setCheckState(Qt.CheckState.Checked if title in kept else Qt.CheckState.Unchecked)
        self.strays.setFixedHeight(8 + 22 * min(len(titles), 4))
        for widget in (self._strays_caption, self.strays):
            widget.setVisible(bool(titles))

    def show_result(self, result: Damped | Failure | None, subject: str) -> None:
        found = result if isinstance(result, Damped) else None
        self.warnings.show_notes(
            [result.reason] if isinstance(result, Failure) else [], found.warnings if found else ()
        )
        if found:
            runs = runs_of(found)
            scope = (
                f", pooled over {count(len(runs), 'run')}"
                if isinstance(found, Pooled)
                else " for this run alone; repeats scatter more"
            )
            is_simulated = any(run.record.simulated or run.is_simulation for run in runs)
            self.cards.show_cards(_cards(found), found.title, tables.interval_note([found]) + scope, is_simulated)
        else:
            self.cards.show_cards([], subject)
        self._coefficients.show_tables([tables.law_table(found)] if found else [])
        self.assumed.show_notes(assumed=found.assumptions if found else ())


def _cards(result: Damped) -> list[Card]:
    ship = (f"Ship: {result.ship_period} s",) if result.ship_period and not display.scaling else ()
    cards = [Card("Period", result.period, "s", ship, tables.PERIOD.tip)]
    for damping in result.damping_at:
        where = quantity(damping.amplitude * converted(result.unit, display.scaling)[1], result.unit, 4)
        details: list[str | tuple[str, Estimate, str]] = []
        details += (
            [f"{percent(round(damping.ratio.value, damping.ratio.decimals))} of critical"] if damping.ratio else []
        )
        details += ["Extrapolated"] if damping.extrapolated else []
        if isinstance(result, DecayResult) and result.method == "peaks":
            details.append("Read from the peaks")
        details += ["Disturbed: see below"] if isinstance(result, DecayResult) and result.disturbed else []
        details += [("B44:", damping.b44, "N m s")] if damping.b44 else []
        cards.append(Card(f"Damping ratio ζ at {where}", damping.ratio, "", tuple(details), tables.RATIO.tip))
    return cards
