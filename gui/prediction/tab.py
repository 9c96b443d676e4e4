"""Hulls, and what theory predicts of them."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from analysis.core.errors import BasinlabError, Failure
from analysis.core.particulars import GRAVITY
from analysis.hull.shape import wigley
from analysis.project.loading import load_hull
from analysis.project.model import Item, Unread, Variant
from analysis.readers.hulls.files import read_mass
from analysis.readers.hulls.offsets import Margins
from analysis.report.prediction import figures, tables
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.prediction import Prediction
from gui.prediction.forms import VariantForms, ask_settings
from gui.store import Store
from gui.widgets import dialogs
from gui.widgets.form import Choice
from gui.widgets.layout import boxed, button, column, row, scrolled, split, three_panes, views
from gui.widgets.notes import NoteList
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack
from gui.widgets.text import breakable, label

MOST_PLOTS = 12


@dataclass(frozen=True)
class Wigley:
    length: float = 3.0
    beam: float = 0.3
    draught: float = 0.1875
    fullness: float | None = None

    def __post_init__(self) -> None:
        if min(self.length, self.beam, self.draught) <= 0:
            raise BasinlabError("a hull's sizes are positive.")


class PredictionTab(Tab):
    example, page = "hulls", "prediction.md"

    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop a hull here",
            "Offsets, VERES, PDSTRIP, GHS, WAMIT, NEMOH, STL or OBJ. Its motions are predicted, and scored "
            "against the tests.",
        )
        self._name = ""
        self._drawn: Afloat | None = None

    def content(self) -> QWidget:
        from gui.plots.plot import Plot
        from gui.plots.plot_grid import PlotGrid

        self.variants = RunList()
        self.variants.setFixedHeight(118)
        self.variants.chosen.connect(self._choose)
        add, menu = button("Add", lambda: None), QMenu(self)
        menu.addAction(
            "A copy of this variant", lambda: self.store.edit(self.store.project.with_new_variant(self.variant))
        )
        menu.addAction("A hull from a file…", self.ask_hull)
        menu.addAction("A Wigley hull…", self.ask_wigley)
        add.setMenu(menu)
        remove = button("Remove", lambda: self.store.edit(self.store.project.without((), (), [self.variant.name])))
        self.forms = VariantForms(self._set, self._ask_masses)
        settings = scrolled(column(None, self.forms))
        left = boxed(column(None, row(None, label("Variants", "section"), None, add, remove), self.variants, settings))

        self.plan, self.profile = Plot(), Plot()
        self.raos, self.coefficients, self.peaks = PlotGrid(165), PlotGrid(165), TableStack()
        self.case = Choice()
        self.case.fix_width(290)
        self.case.edited.connect(self.refresh)
        self._hull = split((self.plan, 68), (self.profile, 32), vertical=True)
        self._peaks = scrolled(column(None, self.peaks, None))
        self.views = views(
            self.refresh,
            {"RAOs": self.raos, "Hull": self._hull, "Coefficients": self.coefficients, "Peaks": self._peaks},
        )
        self.views.setCornerWidget(boxed(row(None, self.case)))
        self.title, self.tables, self.notes, self.assumed = (
            label(role="section", wrap=True),
            TableStack(most_rows=13),
            NoteList(),
            NoteList(),
        )
        self.numbers = boxed(column(None, self.title, self.notes, self.tables, self.assumed, None))
        panes = three_panes(left, self.views, scrolled(column(None, self.numbers)))
        left.setMinimumWidth(285)
        return panes

    def has_content(self) -> bool:
        return bool(self.store.project.variants)

    @property
    def variant(self) -> Variant:
        variants = self.store.project.variants
        return next((each for each in variants if each.name == self._name), variants[0])

    @property
    def result(self) -> Prediction | None:
        return found if isinstance(found := self.store.results.predictions.get(self.variant.name), Prediction) else None

    def _entry(self, variant: Variant) -> Entry:
        found = self.store.results.predictions.get(variant.name)
        if isinstance(found, Prediction) and self.store.results.is_current("prediction", variant.name):
            methods = " and ".join(dict.fromkeys(tables.METHOD_NAMES[method] for method, _ in found.methods.values()))
            return Entry(variant.name, variant.name, methods, "warning" if found.warnings else "quiet")
        return Entry(
            variant.name,
            variant.name,
            *(("no result", "error") if isinstance(found, Failure) else ("computing…", "quiet")),
        )

    def redraw(self) -> None:
        results, variant, found = self.store.results, self.variant, self.result
        ship = own if isinstance(own := results.afloat.get(variant.name), Afloat) else None
        failure = results.predictions.get(variant.name)
        self.variants.show_entries([self._entry(each) for each in self.store.project.variants], variant.name)
        self.forms.show_variant(variant, results.programme.loadings, ship, found)
        self.title.setText(breakable(variant.name))
        self.tables.setEnabled(results.is_current("prediction", variant.name))
        statics = tables.hydrostatics_table(ship, found.mass if found else None) if ship else None
        self.tables.show_tables([tables.periods_table(found) if found else None, statics])
        self.notes.show_notes([failure.reason] if isinstance(failure, Failure) else [], found.warnings if found else ())
        self.assumed.show_notes(assumed=found.assumptions if found else ship.assumptions if ship else ())
        page = self.views.currentWidget()
        self.case.setVisible(found is not None and page in (self.raos, self.coefficients))
        if page is self._hull:
            self._show_hull(ship)
        elif found is None:
            self.raos.flow_for(None if ship else (), list, 1)
        elif page is self._peaks:
            peaks = tables.peaks_table(found)
            methods = replace(peaks.without("Speed", "Peak", "at T"), title="The method of each case")
            self.peaks.show_tables([peaks.without("Speed", "Method"), methods])
        else:
            self._show_case(found, page is self.raos)

    def _show_hull(self, ship: Afloat | None) -> None:
        if ship and ship is not self._drawn:
            self._drawn = ship
            self.plan.draw(figures.body_plan(ship).titled(f"Body plan · {self.variant.name}"))
            self.profile.draw(figures.profile(ship))

    def _show_case(self, found: Prediction, of_raos: bool) -> None:
        unit = (GRAVITY * found.water.ship.statics.length) ** 0.5
        cases = sorted(found.methods, key=lambda pair: (pair[0], -pair[1]))
        self.case.keep_among(
            [
                (
                    f"Fn {speed / unit:.3g}, {heading:g}° · {tables.METHOD_NAMES[found.methods[speed, heading][0]]}",
                    (speed, heading),
                )
                for speed, heading in cases
            ]
        )
        speed, heading = self.case.value()
        if of_raos:
            made = {name: each for name, each in self.store.results.predictions.items() if isinstance(each, Prediction)}
            self.raos.flow_for(
                (made, speed, heading), lambda: figures.side_by_side(made, speed / unit, heading)[:MOST_PLOTS], 2
            )
        else:
            self.coefficients.flow_for(
                (found, speed, heading), lambda: figures.coefficient_figures(found, speed, heading), 3
            )

    def _choose(self, name: str) -> None:
        self._name = name
        self.refresh_soon()

    def _set(self, changed: Variant) -> None:
        project, old = self.store.project, self.variant
        if changed.name != old.name:
            changed = project.without((), (), [old.name]).with_new_variant(changed).variants[-1]
        self._name = changed.name
        self.store.edit(replace(project, variants=tuple(changed if each is old else each for each in project.variants)))

    def _ask_masses(self) -> None:
        variant = self.variant
        if variant.loaded.masses:
            self._set(replace(variant, loaded=replace(variant.loaded, masses=None)))
            return
        for path in dialogs.ask_file(self, "A table of x and the mass for each metre", dialogs.TABLES):
            with dialogs.telling(self, "The mass distribution was not read"):
                self._set(replace(variant, loaded=replace(variant.loaded, masses=read_mass(path))))

    def ask_hull(self) -> None:
        for path in dialogs.ask_file(self, "Import a hull", dialogs.TABLES):
            self.read_hull(path, None)

    def read_hull(self, path: Path, margins: Margins | None) -> None:
        """A bare matrix asks for its margins."""

        def arrived(items: list[Item]) -> None:
            if not (isinstance(items[0], Unread) and "--stations" in items[0].failure.reason):
                self.store.add(items)
                return
            rows = {
                "stations": ("Stations", "One for each row, parted by spaces. They span the length."),
                "waterlines": ("Waterlines", "One for each column, in units of the draught"),
                **{
                    name: (f"{name.capitalize()} [m]", "Leave it empty if the table is in metres")
                    for name in ("length", "beam", "draught")
                },
            }
            ask_settings(self, f"The margins of {path.name}", Margins(), rows, partial(self.read_hull, path))

        self.store.jobs.submit(
            "import", f"Reading {path.name}", partial(load_hull, path, margins), arrived, urgent=True
        )

    def ask_wigley(self) -> None:
        def add(own: Wigley) -> None:
            self.store.add([wigley(own.length, own.beam, own.draught, own.fullness or 0.0, name="Wigley")])

        rows = {name: (f"{name.capitalize()} [m]", "") for name in ("length", "beam", "draught")}
        ask_settings(
            self,
            "A Wigley hull",
            Wigley(),
            rows | {"fullness": ("Fullness α", "0 for Wigley III and IV, 1 for I and II")},
            add,
        )
