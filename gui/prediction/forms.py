"""The settings of one variant."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from analysis.hull.shape import Orientation
from analysis.hull.upright import UNITS
from analysis.project.model import Variant
from analysis.project.programme.facts import Loading
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.prediction import Prediction
from gui.widgets.form import Choice, Form, NumberField, NumbersField, TextField, Tick
from gui.widgets.layout import button, column, row
from gui.widgets.text import label


class VariantForms(QWidget):
    def __init__(self, apply: Callable[[Variant], None], ask_masses: Callable[[], None]) -> None:
        super().__init__()
        self._variant: Variant | None = None

        def part(name: str) -> Form:
            return Form(lambda own: apply(replace(self._variant, **{name: own})) if self._variant else None)

        self.own = Form(apply)
        self.own.add("Name", "It is a code of this name in the Benchmark tab", name=TextField())
        self.own.add(
            "Loading", "It gives what is left empty here, and its decays give the roll damping", loading=Choice()
        )
        self.own.add("Fn", "Froude numbers, besides the experiment's: 0; 0.2", froudes=NumbersField("as tested"))
        self.own.add("Headings", "In deg, besides the experiment's: 180; 135; 90", headings=NumbersField("as tested"))
        self.floating = part("floating")
        self.floating.add("Draught [m]", "Above the keel amidships", draught=NumberField("auto"))
        self.floating.add("Trim [deg]", "Bow down", trim=NumberField("0", 0.0))
        self.floating.add("Spacing [m]", "Between the centrelines of a catamaran", spacing=NumberField("one hull"))
        self.floating.add("Length [m]", "Between perpendiculars. It never scales the hull.", length=NumberField("auto"))
        self.loaded = part("loaded")
        self.loaded.add(
            "KG, LCG [m]", "Above the keel, and from the file's origin", kg=NumberField("auto"), lcg=NumberField("auto")
        )
        self.loaded.add(
            "Radii [m]",
            "Of gyration in roll, pitch and yaw",
            kxx=NumberField("kxx"),
            kyy=NumberField("kyy"),
            kzz=NumberField("kzz"),
        )
        self.loaded.add(
            "Roll damping",
            "All of it, as a fraction of critical. Left empty, it is from the decays, or else Ikeda's.",
            roll_damping=NumberField("auto"),
        )
        self.loaded.add(
            "Bilge keel [m]",
            "Its length and breadth, for Ikeda's method",
            keel_length=NumberField("length", 0.0),
            keel_breadth=NumberField("breadth", 0.0),
        )
        self.loaded.add("Wave [m]", "Its amplitude, for the viscous terms", wave_amplitude=NumberField("auto"))
        self.loaded.add("Loads at x/L", "0 is aft, and 1 forward: 0.25; 0.5", stations=NumbersField("none"))
        self.loaded.add("Point [m]", "For the relative motion: forward of G; to port", point=NumbersField("none"))
        self.loaded.add("", "The viscous flow across the hull, in strip theory", cross_flow=Tick("Cross-flow"))
        self.theory = part("theory")
        self.theory.add(
            "Method",
            "Auto takes 2.5-D for a slender hull at speed in seas from ahead",
            method=Choice([("Auto", "auto"), ("Strip theory", "strip"), ("2.5-D", "2.5d")]),
        )
        self.theory.add(
            "Interaction",
            "Between a catamaran's hulls, in strip theory",
            interaction=Choice([("2-D", "2d"), ("None", "none")]),
        )
        self.theory.add("Sinkage [m]", "As measured at speed, for 2.5-D", sinkage=NumberField("computed"))
        self.theory.add("Its trim [deg]", "As measured at speed, bow down", running_trim=NumberField("computed"))
        self.theory.add("", "Strip theory's terms at a transom", end_terms=Tick("End terms"))
        self.orientation = part("orientation")
        self.orientation.add("z points", "In the file", z_down=Choice())
        self.orientation.add("Bow is at", "In the file", bow_at_low_x=Choice())
        self.orientation.add("Unit", "Of the file", unit=Choice())
        Form.align(self.own, self.floating, self.loaded, self.theory, self.orientation)
        self.masses = button("Mass distribution…", ask_masses)
        sections = (
            ("Afloat", self.floating),
            ("Mass and damping", self.loaded),
            ("Theory", self.theory),
            ("The file's axes", self.orientation),
        )
        widgets = [each for title, form in sections for each in (label(title, "section"), form)]
        column(self, self.own, *widgets[:4], self.masses, *widgets[4:], None, spacing=4)

    def show_variant(
        self, variant: Variant, loadings: tuple[Loading, ...], ship: Afloat | None, found: Prediction | None
    ) -> None:
        self._variant, likely = variant, variant.hull.likely
        first = f"First ({loadings[0].name})" if loadings else "None"
        self.own.offer(
            "loading", [(first, None), *((each.name, each.name) for each in loadings), *[("None", "")] * bool(loadings)]
        )
        self._offer_axes(likely)
        hints: dict[Form, dict[str, Any]] = {
            self.floating: {name: getattr(ship.statics, name) if ship else "auto" for name in ("draught", "length")},
            self.loaded: {
                name: round(getattr(found.mass, name), 5) + 0.0 if found else "auto"
                for name in ("kg", "lcg", "kxx", "kyy", "kzz")
            },
        }
        hints[self.floating]["spacing"] = (ship and ship.wetted.spacing) or "one hull"
        hints[self.loaded]["wave_amplitude"] = found.wave_amplitude if found else "auto"
        for form, own in hints.items():
            for name, value in own.items():
                form.hint(name, value)
        self.own.show_settings(variant)
        for name in ("floating", "loaded", "theory", "orientation"):
            getattr(self, name).show_settings(getattr(variant, name))
        self.masses.setText(
            f"Drop {variant.loaded.masses.name}".replace("&", "&&") if variant.loaded.masses else "Mass distribution…"
        )

    def _offer_axes(self, likely: Orientation) -> None:
        options: dict[str, dict[str, Any]] = {
            "z_down": {"up": False, "down": True},
            "bow_at_low_x": {"greatest x": False, "least x": True},
            "unit": UNITS,
        }
        for name, own in options.items():
            taken = next((text for text, value in own.items() if value == getattr(likely, name)), "")
            self.orientation.offer(name, [(f"Auto ({taken})", None), *own.items()])


def ask_settings(
    parent: QWidget, title: str, settings: Any, rows: dict[str, tuple[str, str]], done: Callable[[Any], None]
) -> QDialog:
    """`rows` give each field of the dataclass its title and explanation."""
    dialog, state = QDialog(parent), [settings]
    dialog.setWindowTitle(title)
    form = Form(state.append, is_scaled=False)
    for name, (caption, explanation) in rows.items():
        form.add(
            caption,
            explanation,
            **{
                name: (NumbersField if isinstance(getattr(settings, name), tuple) else NumberField)(
                    "", getattr(settings, name) or None
                )
            },
        )
    form.show_settings(settings)
    dialog.accepted.connect(lambda: done(state[-1]))
    column(
        dialog,
        form,
        row(None, None, button("Cancel", dialog.reject), button("Add", dialog.accept, primary=True)),
        margin=12,
    )
    dialog.resize(440, 0)
    dialog.open()
    return dialog
