"""Every code scored against the experiment."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from analysis.benchmark.places import bodies_of
from analysis.benchmark.result import BenchmarkResult, Case
from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.conventions import ABSCISSAE
from analysis.report.benchmark import figures, tables
from gui.data.forms import particulars_form
from gui.store import Store
from gui.theme import theme
from gui.widgets.form import Choice, Form, NumberField, Tick, confidence_choice
from gui.widgets.layout import boxed, button, column, scrolled, three_panes
from gui.widgets.pacing import pacer
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack
from gui.widgets.text import label

NORMALISATIONS = [
    ("The reference's", None),
    ("Non-dimensional", "non-dimensional"),
    ("SI, radians", "si"),
    ("Degrees, kN", "degrees"),
]


class BenchmarkTab(Tab):
    example, page = "benchmark", "benchmark.md"

    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop RAO sheets here",
            "The experiment and each code, in any usual layout; or a table of scores to study.",
        )
        self._chosen = "", ""  # a case, in words, and a source
        theme.changed.connect(self.refresh_soon)
        self._tabled: BenchmarkResult | None = None

    def content(self) -> QWidget:
        from gui.benchmark.seas import SeaView
        from gui.benchmark.study import StudyView
        from gui.benchmark.views import Matrix, Multiples, Numbers
        from gui.plots.tick_list import TickList

        self.codes = TickList()
        self.codes.edited.connect(
            lambda names: self._set(replace(self._settings, left_out=tuple(names))), Qt.ConnectionType.QueuedConnection
        )
        self.form = Form(self._set)
        self.form.add("Reference", "What the codes are scored against", reference=Choice())
        axes = [("The reference's", None), *((title, kind) for kind, title in ABSCISSAE.items())]
        self.form.add("Abscissa", "Of the plots. It changes no score.", abscissa=Choice(axes))
        self.form.add(
            "Normalisation", "In which the curves are plotted and scored", normalisation=Choice(NORMALISATIONS)
        )
        self.form.add("Confidence", "Of every interval", confidence=confidence_choice())
        self.form.add(
            "",
            "Where a code lacks the speed of a test. The scores then include that difference.",
            nearest_speed=Tick("Allow the nearest speed"),
        )
        self.form.add(
            "Calibration",
            "The standard uncertainty common to all measured points, as a fraction",
            calibration=NumberField("0", 0.0),
        )
        self.form.add("", "As in Abdelwahab's equation 3", in_encounter=Tick("Model errors in ωe"))
        self.form.add("Body", "Of a code that has several", body=Choice())
        self.form.add(
            "", "Where codes give their motions at different points", keep_points=Tick("Keep each file's own point")
        )
        self.particulars = particulars_form(
            lambda given: self.store.edit(replace(self.store.project, particulars=given)), ("length", "beam", "depth")
        )
        Form.align(self.form, self.particulars)
        self.restore_button = button("Restore all points", lambda: self._set(replace(self._settings, excluded=())))
        left = column(
            None,
            label("Sources", "section"),
            self.codes,
            label("Settings", "section"),
            self.form,
            label("At model scale", "section"),
            self.particulars,
            self.restore_button,
        )
        left.setStretchFactor(self.codes, 1)

        self.multiples, self.matrix, self.study = Multiples(), Matrix(), StudyView(self.store)
        self.seas = SeaView(self.store)
        self.tables = TableStack(tables.SYMBOLS, most_rows=20)
        self.multiples.chosen.connect(lambda case: self._choose(case, self._chosen[1]))
        self.matrix.chosen.connect(self._choose)
        for view in (self.multiples, self.matrix):
            view.toggled.connect(self._toggle)
        self.views = QTabWidget()
        self.views.setObjectName("views")
        self._tables_page = scrolled(column(None, self.tables, None))
        for page, title in (
            (self.multiples, "RAOs"),
            (self.matrix, "Score matrix"),
            (self._tables_page, "Best code and tables"),
            (self.study, "Study"),
            (self.seas, "Sea states"),
        ):
            self.views.addTab(page, title)
        self.views.currentChanged.connect(self.refresh)
        self.numbers = Numbers()
        return three_panes(boxed(left), self.views, scrolled(column(None, self.numbers)))

    @property
    def _settings(self) -> BenchmarkSettings:
        return self.store.project.benchmark

    @property
    def result(self) -> BenchmarkResult | None:
        return self.store.results.benchmark

    def has_content(self) -> bool:
        return bool(self.store.project.tables or self.store.results.rao_files)

    def redraw(self) -> None:
        project = self.store.project
        result, curves = self.result, self.store.results.curves
        sources = dict.fromkeys(curve.source for curve in curves)
        self.form.offer("reference", [("All measured", None), *((source, source) for source in sources)])
        bodies = max(map(len, bodies_of(curves).values()), default=0)
        self.form.offer("body", [("The first", None), *((str(number), number) for number in range(1, bodies + 1))])
        self.form.show_settings(self._settings)
        self.particulars.show_settings(project.particulars)
        self.restore_button.setEnabled(bool(self._settings.excluded))
        self.codes.show_series(
            figures.key_series(result) if result else [], result.sources if result else (), self._settings.left_out
        )
        self.numbers.setVisible(result is not None)
        self.numbers.setEnabled(self.store.results.is_current("benchmark"))
        is_scored = bool(project.raos or (self.store.results.measured and project.variants))
        if self.views.isTabEnabled(0) != is_scored:
            with QSignalBlocker(self.views):
                for index in range(3):
                    self.views.setTabEnabled(index, is_scored)
                self.views.setCurrentWidget(self.multiples if is_scored else self.seas if curves else self.study)
        page = self.views.currentWidget()
        if page is self.seas:
            self.seas.redraw()
        if page is self.study:
            self.study.redraw()
        if result is None:
            return
        case, source = self._selection(result)
        simulated = any(file.simulated for file in self.store.results.rao_files)
        pacer.soon(self.numbers, partial(self.numbers.show_case, result, case, source, simulated))
        if page is self.multiples:
            pacer.soon(self.multiples, partial(self.multiples.show_result, result))
        elif page is self.matrix:
            pacer.soon(self.matrix, partial(self.matrix.show_case, result, case, source))
        elif page is self._tables_page:
            pacer.soon(self._tables_page, partial(self._show_tables, result))

    def _show_tables(self, result: BenchmarkResult) -> None:
        if result is not self._tabled:
            self._tabled, errors = result, tables.model_error_table(result)
            made = [*tables.best_tables(result), *tables.paper_tables(result), errors]
            pacer.soon(self.tables, partial(self.tables.show_tables, made))

    def _selection(self, result: BenchmarkResult) -> tuple[Case | None, str]:
        """The chosen case and source if they are still there; else the first case, and its closest code."""
        case = next(
            (each for each in result.scored if each.lead.case == self._chosen[0]), next(iter(result.scored), None)
        )
        if case is None:
            return None, ""
        return case, self._chosen[1] if case.row(
            self._chosen[1]
        ) else case.best.least_difference if case.best else case.rows[0].source

    def _choose(self, case: Case, source: str) -> None:
        self._chosen = case.lead.case, source
        self.refresh_soon()

    def _set(self, settings: BenchmarkSettings) -> None:
        self.store.edit(replace(self.store.project, benchmark=settings))

    def _toggle(self, place: str) -> None:
        self._set(replace(self._settings, excluded=tuple(sorted(set(self._settings.excluded) ^ {place}))))
