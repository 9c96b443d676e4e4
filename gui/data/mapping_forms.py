"""The forms of the mapping dialog."""

from collections.abc import Callable

from analysis.core.conventions import ABSCISSAE, NORMALISATIONS
from analysis.readers.raos.sheets.labels import Tags, response_named, station_named
from analysis.readers.raos.sheets.mapping import ROLES, ColumnMap, TableMap
from gui.widgets.form import Choice, Form, NumberField, TextField, Tick, WholeField

_UNITS = {
    "abscissa": [(label, kind) for kind, label in ABSCISSAE.items()],
    "phase": [("deg", ""), ("rad", "rad")],
    "uncertainty": [("as the amplitude", ""), ("% of it", "%"), ("one standard deviation", "σ")],
    "speed": [("m/s", ""), ("knots", "kn"), ("km/h", "km/h")],
    "heading": [("deg", ""), ("rad", "rad")],
    "wave amplitude": [("m", ""), ("cm", "cm"), ("mm", "mm")],
    "wave height": [("m", ""), ("cm", "cm"), ("mm", "mm")],
}


def table_form(apply: Callable[[TableMap], None]) -> Form:
    form = Form(apply, is_scaled=False)
    form.add("", "Untick a table that is not to be read", used=Tick("Read this table"))
    form.add(
        "Rows",
        "Of the numbers; its columns, if the table runs across",
        first_row=WholeField("1", 1),
        last_row=WholeField("end"),
    )
    kinds = [("As its names say", None), ("Measured", True), ("Computed", False)]
    form.add("Data are", "Measured curves are the reference", measured=Choice(kinds))
    divisors = [("Nothing", ""), ("Wave amplitude", "wave amplitude"), ("Half the wave height", "wave height")]
    form.add("Divide by", "For responses that are not yet per unit of wave", divisor=Choice(divisors))
    form.add("Wave [m]", "That amplitude or height, if no column holds it", wave=NumberField("from its column"))
    form.add("", "The responses are from crest to trough", double_amplitudes=Tick("Double amplitudes"))
    form.add(
        "",
        "Otherwise 0° is following seas, and phases are leads",
        zero_is_head=Tick("0° is head seas"),
        phase_lags=Tick("Lags"),
    )
    return form


class TagsForm(Form):
    def __init__(self, apply: Callable[[Tags], None]) -> None:
        super().__init__(apply)
        self.add("Source", "The code, or Experiment", source=TextField())
        self.add(
            "Response",
            "And its station, if it has one",
            response=TextField(response_named),
            station=TextField(station_named),
        )
        self.add("Heading [deg]", "In the table's own convention", heading=NumberField(""))
        self.add("Fn, or m/s", "The Froude number, or the speed", froude=NumberField("Fn"), speed=NumberField("m/s"))
        units = [("Not stated", ""), *((unit, unit) for unit in (*NORMALISATIONS, "m", "mm", "deg", "rad"))]
        self.add(
            "Unit",
            "z is the wave amplitude. A plain unit is for a response that is still to be divided.",
            unit=Choice(units),
        )
        self.add(
            "Scale",
            "Full scale is brought to the model's",
            scale=Choice([("Not stated", ""), ("Model", "model"), ("Full", "full")]),
        )

    def show_tags(self, tags: Tags, otherwise: Tags) -> None:
        """What applies where these say nothing is shown in grey."""
        for name, blank in (
            ("source", ""),
            ("response", ""),
            ("station", "station"),
            ("heading", ""),
            ("froude", "Fn"),
            ("speed", "m/s"),
        ):
            value = getattr(otherwise, name)
            self.hint(name, f"{value:g}" if isinstance(value, float) else value or blank)
        self.show_settings(tags)


class ColumnForm(Form):
    def __init__(self, apply: Callable[[ColumnMap], None]) -> None:
        super().__init__(apply)
        self.add("Holds", "What the selected column is", role=Choice([(role.capitalize(), role) for role in ROLES]))
        self.add("As", "The kind of abscissa, or the column's unit", unit=Choice())

    def show_column(self, column: ColumnMap) -> None:
        self.offer("unit", _UNITS.get(column.role, [("", column.unit)]))
        self.fields["unit"].setEnabled(column.role in _UNITS)
        self.show_settings(column)
