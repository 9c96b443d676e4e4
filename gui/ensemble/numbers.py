"""The numbers of one channel, and what to know about them."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from analysis.core.wording import count, percent
from analysis.ensemble import EnsembleResult
from analysis.report.ensemble import tables
from analysis.report.ensemble.extremes import MAXIMUM
from analysis.report.full_scale import NO_UNIT
from gui.widgets.display import display
from gui.widgets.layout import button, column
from gui.widgets.notes import NoteList
from gui.widgets.table_view import TableStack
from gui.widgets.text import Card, Cards, label


class Numbers(QWidget):
    def __init__(self, trim: Callable[[], None]) -> None:
        super().__init__()
        self.cards = Cards()
        self.warnings, self.assumed = NoteList(), NoteList()
        self.trim_button = button("Use the suggested windows", trim)
        self.plan = label(wrap=True)
        self._methods = TableStack(tables.METHOD_TIPS)
        column(self, self.cards, self.warnings, self.trim_button, self.plan, self._methods, self.assumed, None)

    def show_result(self, result: EnsembleResult | None, condition: str, simulated: bool) -> None:
        self.warnings.show_notes(*((result.problems, result.findings) if result else ()))
        self.trim_button.setVisible(bool(result and any(run.suggested != (None, None) for run in result.runs)))
        self.plan.setText(tables.plan_text(result) if result else "")
        self._methods.show_tables([tables.methods_table(result, brief=True)] if result else [])
        self.assumed.show_notes(assumed=result.assumptions if result else ())
        if result is None or result.details is None:
            self.cards.show_cards([])
            return
        shown = (
            (tables.SIGNIFICANT, result.significant_amplitude),
            (tables.STD, result.std),
            (MAXIMUM, result.most_probable_maximum) if result.most_probable_maximum else (tables.MEAN, result.mean),
        )
        amount = f"{count(len(result.runs), 'run')}, {count(result.oscillations, 'oscillation')}"
        self.cards.show_cards(
            [
                Card(heading.title, estimate, result.unit or NO_UNIT * bool(display.scaling), (), heading.tip)
                for heading, estimate in shown
            ],
            f"{result.name} · {condition}",
            f"{amount}; {percent(result.settings.confidence)} intervals by {result.settings.method}",
            simulated,
        )
