"""The error study, of the benchmark's own scores or of imported tables."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from analysis.benchmark.study import metrics_of, scores_of
from analysis.report.benchmark import figures, tables
from gui.plots.plot_grid import PlotGrid
from gui.store import Store
from gui.widgets.form import Choice
from gui.widgets.layout import column, row, scrolled, split
from gui.widgets.notes import NoteList
from gui.widgets.table_view import TableStack
from gui.widgets.text import label

FACTORS = "Correction factors"
MOST_PLOTS = 12


class StudyView(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._shown: tuple[object, ...] = ()
        self.origin, self.measure, self.against = Choice(), Choice(), Choice()
        self.origin.edited.connect(self.redraw)
        self.measure.edited.connect(lambda: store.edit(replace(store.project, metric=self.measure.value())))
        self.against.edited.connect(self.redraw)
        self.grid, self.tables, self.notes = PlotGrid(), TableStack(), NoteList()
        top = row(None, label("Scores"), self.origin, label("Measure"), self.measure, label("Plot"), self.against)
        for index in (1, 3, 5):
            top.setStretch(index, 1)
        body = split((self.grid, 48), (scrolled(column(None, self.tables, self.notes, None)), 52), vertical=True)
        column(self, top, body, spacing=4).setStretch(1, 1)

    def redraw(self) -> None:
        results, project = self._store.results, self._store.project
        if (subject := (results.own_study, results.study, self.origin.value(), self.against.value())) == self._shown:
            return
        self._shown = subject
        self.origin.keep_among(
            [("Of this benchmark", False)] * bool(results.own_study) + [("Imported", True)] * bool(results.study)
        )
        study = results.study if self.origin.value() else results.own_study
        metrics = metrics_of(
            scores_of(results.benchmark) if results.benchmark and not self.origin.value() else project.scores
        )
        self.measure.set_options([(tables.metric_title(name), name) for name in metrics])
        if study:
            self.measure.show_value(study.metric)
        self.tables.show_tables([*tables.study_tables(study), tables.corrections_table(study)] if study else [])
        credits = [text for file in self._store.project.score_files for text in file.assumptions if self.origin.value()]
        self.notes.show_notes((), study.warnings if study else (), credits)
        if study is None:
            self.grid.flow([], 1)
            return
        variables = dict.fromkeys(each.variable for each in study.correlations)
        self.against.keep_among(
            [(FACTORS, None)] * bool(study.corrections) + [(f"Against {name}", name) for name in variables]
        )
        responses, variable = dict.fromkeys(each.response for each in study.summary), self.against.value()
        if variable is None:
            shown = [figure for response in responses for figure in figures.correction_figures(study, response)]
        else:
            shown = [figures.correlation_figure(study, response, variable) for response in responses]
        self.grid.flow([figure for figure in shown if figure.drawn][:MOST_PLOTS], 3 if len(shown) == 3 else 2)
