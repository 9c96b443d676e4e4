"""The plots of one run."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from analysis.core.record import Channel
from analysis.decay import DecayResult, DecaySettings
from analysis.report.decay import figures
from analysis.report.decay.tables import step_title
from analysis.report.records import channel_figure
from gui.plots.markers import Marker, Window
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.widgets.form import Choice
from gui.widgets.layout import boxed, column, row, split
from gui.widgets.text import label, tip


class DecayPlots(QWidget):
    dragged = Signal(str, float)  # the name of a setting, and its new time
    clicked = Signal(int)  # a decrement point

    def __init__(self) -> None:
        super().__init__()
        self._result: DecayResult | None = None
        self.record = Plot((5, 2), timeline=True)
        self.window_marker = Window(self.record.panel)
        self.window_marker.dragged.connect(self.dragged)
        self.split_marker = Marker(self.record.panel, "Drag to move the split of the cosine fit")
        self.split_marker.dragged.connect(lambda time: self.dragged.emit("split", time))
        self.decrement, self.cook, self.backbone = Plot(), Plot(), Plot()
        for plot in (self.decrement, self.cook):
            plot.clicked.connect(self.clicked)
        self.fit = Choice()
        self.fit.fix_width(150)
        self.fit.setToolTip(tip("The fit that is drawn over the record"))
        self.fit.edited.connect(self._draw_record)
        self.step = Choice()
        self.step.fix_width(300)
        self.step.setToolTip(tip("Look at any step of the removal by Cook's distance. This changes no result."))
        self.step.edited.connect(self._draw_step)
        self._lower = boxed(
            column(
                None,
                row(None, label("Click a point to exclude or restore it.", "quiet"), None, label("Show"), self.step),
                split((self.decrement, 44), (self.cook, 28), (self.backbone, 28)),
                spacing=4,
            )
        )
        self._lower.layout().setStretch(1, 1)  # type: ignore[union-attr]
        column(self, split((self.record, 55), (self._lower, 45), vertical=True))

    @property
    def title_shown(self) -> str | None:
        return self._result.title if self._result else None

    def show_result(self, result: DecayResult) -> None:
        if result is not self._result:
            self._result = result
            self._lower.show()
            self.fit.keep_among([(name, name) for name in figures.fits_of(result)])
            self._draw_record()
            method = result.log_decrement
            steps = [(step_title(method, number), number) for number in range(len(method.steps))] if method else []
            self.step.set_options(steps)
            self.step.setEnabled(len(steps) > 1)
            if method:
                self.step.show_value(method.chosen)
            self._draw_step()
            self.backbone.draw(figures.backbone_figure(result))
        self.window_marker.place(result.window, (result.time[0], result.time[-1]))
        self.split_marker.place(result.exponential_cosine.split_time, result.window)

    def show_channel(self, channel: Channel | None, settings: DecaySettings, run: str) -> None:
        """With no result: the signal alone, and a window to drag onto its decay."""
        self._result = None
        self._lower.hide()
        self.split_marker.place(None)
        self.record.arrange((1,))
        self.record.draw(
            channel_figure(channel, channel).titled(f"{channel.name} · {run}") if channel else BLANK, subject=channel
        )
        if channel is None:
            self.window_marker.place(None, (0, 0))
        else:
            self.window_marker.place_within(settings.start, settings.end, channel.time)

    def _draw_record(self) -> None:
        if result := self._result:
            fit = self.fit.value()
            self.record.arrange((5, 2))
            shown = figures.record_figure(result, fit).titled(result.title), figures.residuals_figure(result, fit)
            self.record.draw(*shown, subject=(result.title, result.channel))

    def _draw_step(self) -> None:
        if self._result:
            self.decrement.draw(figures.decrement_figure(self._result, self.step.value()))
            self.cook.draw(figures.cook_figure(self._result, self.step.value()))
