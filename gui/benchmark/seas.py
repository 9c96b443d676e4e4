"""Every RAO in a sea state, and the codes in the waves that were made."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from analysis.report.prediction import sea_states as shown
from gui.plots.plot_grid import PlotGrid
from gui.store import Store
from gui.widgets.form import Choice, Form, NumberField, NumbersField
from gui.widgets.layout import column, row, scrolled, split
from gui.widgets.notes import NoteList
from gui.widgets.table_view import TableStack
from gui.widgets.text import label


class SeaView(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self.form, self.more = (Form(lambda sea: store.edit(replace(store.project, sea=sea))) for _ in range(2))
        self.form.add("Spectrum", "JONSWAP, or that measured in a condition", measured=Choice())
        self.form.add("Hs [m]", "Significant wave height", hs=NumberField("type it"))
        self.form.add("Tp [s]", "Peak period", tp=NumberField("type it"))
        self.more.add(
            "γ, spreading",
            "Peakedness, 1 being Pierson-Moskowitz; and the power of the cosine that spreads it",
            gamma=NumberField("3.3", 3.3),
            spreading=NumberField("long-crested"),
        )
        self.more.add("Exposure [s]", "Of the most probable maximum", exposure=NumberField("1,000 peak periods"))
        self.more.add("Point [m]", "For the vertical motion: forward of G; to port", point=NumbersField("none"))
        self.case = Choice()
        self.case.edited.connect(self.redraw)
        self.grid, self.tables, self.notes = PlotGrid(), TableStack(), NoteList()
        self.prompt = label()
        picker = row(None, self.prompt, self.case)
        picker.setStretch(1, 1)
        body = split((self.grid, 55), (scrolled(column(None, self.tables, self.notes, None)), 45), vertical=True)
        column(self, row(None, self.form, self.more, spacing=14), picker, body, spacing=4).setStretchFactor(body, 1)

    def redraw(self) -> None:
        results, sea = self._store.results, self._store.project.sea
        found = results.seaways
        self.form.offer("measured", [("JONSWAP", None), *((name, name) for name in results.measured_seas)])
        for form in (self.form, self.more):
            form.show_settings(sea)
        responses = found.responses if found else ()
        self.case.keep_among(list({each.curve.title: each for each in responses[:2000]}.items()))
        lead = self.case.value()
        alike = [each for each in responses if each.curve.subject == lead.curve.subject]
        self.prompt.setText("Plot" if responses else "Type Hs and Tp, or choose a measured spectrum, to see responses.")
        for widget in (self.case, self.grid):
            widget.setVisible(bool(responses))
        self.grid.flow_for(
            lead,
            lambda: (
                [
                    shown.spectrum_figure([each for each in alike if each.curve.case == lead.curve.case]),
                    shown.polar_figure([each for each in alike if each.curve.source == lead.curve.source]),
                ]
                if lead
                else []
            ),
            2,
        )
        tables = [shown.comparisons_table(found), shown.responses_table(found, alike)] if found else []
        self.tables.show_tables(table for table in tables if table.rows)
        self.notes.show_notes((), found.warnings if found else ())
