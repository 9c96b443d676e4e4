"""The numbers of one run, and what to know about them."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from analysis.core.units import quantity
from analysis.core.wording import percent
from analysis.decay import DecayResult
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.report.decay import tables
from gui.widgets.layout import column
from gui.widgets.table_view import TableStack
from gui.widgets.text import Card, Cards, NoteList, label, tip


class Numbers(QWidget):
    kept = Signal(str, bool)  # a run's title, and whether it is to be pooled although it is no repeat

    def __init__(self) -> None:
        super().__init__()
        self._result: Damped | None = None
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

    def show_result(self, result: Damped | None, error: str = "") -> None:
        self.warnings.show_notes([error] if error else [], result.warnings if result else ())
        if result is self._result:
            return
        self._result = result
        if result:
            runs = result.runs if isinstance(result, Pooled) else [result] if isinstance(result, DecayResult) else []
            alone = "" if isinstance(result, Pooled) else " for this run alone; repeats scatter more"
            self.cards.show_cards(
                _cards(result),
                f"{result.title}: " * isinstance(result, Pooled) + tables.interval_note([result]) + alone,
                any(run.record.simulated or run.is_simulation for run in runs),
            )
        else:
            self.cards.show_cards([])
        self._coefficients.show_tables([tables.law_table(result)] if result else [])
        self.assumed.show_notes(assumed=result.assumptions if result else ())


def _cards(result: Damped) -> list[Card]:
    ship = f"Ship: {result.ship_period} s" if result.ship_period else ""
    cards = [Card("Period", result.period, "s", ship, tables.PERIOD.tip)]
    for damping in result.damping_at:
        where = quantity(damping.amplitude, result.unit, 4)
        details = (
            [f"{percent(round(damping.ratio.value, damping.ratio.decimals))} of critical"] if damping.ratio else []
        )
        details += ["Extrapolated"] if damping.extrapolated else []
        details += ["Disturbed: see below"] if isinstance(result, DecayResult) and result.disturbed else []
        details += [f"B44: {damping.b44} N m s"] if damping.b44 else []
        cards.append(Card(f"Damping ratio ζ at {where}", damping.ratio, "", "\n".join(details), tables.RATIO.tip))
    return cards
