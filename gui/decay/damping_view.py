"""Damping by every method, what it means in waves, and the coefficients for a code."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from analysis.decay import DecaySettings
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.decay.settings import BANDS
from analysis.report.decay import tables
from analysis.report.decay.damping_figures import damping_figure, response_figure
from analysis.report.prediction.figures import ikeda_series
from analysis.seakeeping.prediction import Prediction
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.widgets.form import Choice, Form, NumberField
from gui.widgets.layout import boxed, column, scrolled, split
from gui.widgets.pacing import pacer
from gui.widgets.table_view import TableStack
from gui.widgets.text import label


class DampingView(QWidget):
    def __init__(self, apply: Callable[[DecaySettings], None]) -> None:
        super().__init__()
        self._shown: tuple[object, ...] = ()
        self.damping, self.response, self.tables = Plot(), Plot(), TableStack()
        self.form = Form(apply)
        explanation = (
            "Wave height over length. A prediction band adds the scatter of single cycles to the "
            "uncertainty of the fit."
        )
        self.form.add(
            "Steepness",
            explanation,
            steepness=NumberField("auto"),
            band=Choice([(f"{band} band", band) for band in BANDS]),
        )
        self.text = label(wrap=True)
        self._waves = boxed(column(None, self.form, self.response))
        below = scrolled(column(None, self.text, self.tables, None))
        column(self, split((split((self.damping, 52), (self._waves, 48)), 56), (below, 44), vertical=True))

    def show_result(
        self, result: Damped | None, settings: DecaySettings, predictions: Sequence[Prediction], speed: float | None
    ) -> None:
        self.form.show_settings(settings)
        if (shown := (result, *predictions)) == self._shown:
            return
        self._shown = shown
        estimates = (ikeda_series(each, result, speed) for each in predictions[:1] if result and result.is_roll)
        self.damping.draw(
            damping_figure(result).with_series(*estimates).titled(f"Damping · {result.title}") if result else BLANK
        )
        pacer.soon(self, partial(self._show_response, result))

    def _show_response(self, result: Damped | None) -> None:
        """Its band takes a turn of its own to work out."""
        self._waves.setVisible(bool(result and result.response))
        self.response.draw(response_figure(result) if result else BLANK)
        self.form.hint("steepness", f"{result.response.steepness:.3g}" if result and result.response else "auto")
        self.text.setText(tables.response_text(result) if result else "")
        checks = tables.checks_table(result) if isinstance(result, Pooled) else None
        self.tables.show_tables([checks, tables.derived_table(result)] if result else [])
