"""The settings of one run's decay analysis."""

from collections.abc import Callable, Collection

from analysis.core.record import Record
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.damping.law import FRICTION
from analysis.decay.settings import DAMPING_MODELS, ORIGINS, UNITS
from gui.widgets.form import Choice, Form, NumberField, NumbersField, Tick, confidence_choice


def _automatic(choice: object) -> str:
    return "Auto" if choice in (None, "") else f"Auto ({choice})"


class SettingsForm(Form):
    """A setting that is left automatic shows what the analysis chose."""

    def __init__(self, apply: Callable[[DecaySettings], None]) -> None:
        super().__init__(apply)
        self.add(
            "Channel",
            "The channel that decays. With Each, every channel that shows the same motion is a run of its own, as in "
            "a file with a column for each code.",
            channel=Choice(),
            each_channel=Tick("Each"),
        )
        self.add("Unit", "The unit that the channel is in, if the file has none or a wrong one", unit=Choice())
        self.add(
            "Window [s]",
            "The part that is analysed. Drag its edges on the plot, or empty a field to have it found again.",
            start=NumberField("auto"),
            end=NumberField("auto"),
        )
        self.add(
            "Amplitudes", "Where to give the damping, in deg, or m at model scale: 2; 5; 10", at=NumbersField("auto")
        )
        self.add("Damping", "Auto adds a term only when the data support it", damping=Choice())
        self.add(
            "Dry friction", "Auto adds it only when the data support it, and with automatic damping", friction=Choice()
        )
        forms = [("Logarithmic", "log"), ("Difference", "difference")]
        self.add(
            "Decrement",
            "ln(a₁ / a₂) / π, or (a₁ − a₂) / (π × mean), which reads low at heavy damping",
            decrement=Choice(forms),
        )
        self.add(
            "Cook's steps", "Rounds of outlier removal. Auto stops when R² no longer improves.", cook_steps=Choice()
        )
        self.add(
            "Split [s]", "Where the cosine fit is split. Auto leaves the least residual.", split=NumberField("auto")
        )
        self.add("Origin", "Simulations are set against experiments under Overlay", origin=Choice())
        self.add("Confidence", "Of every interval and band", confidence=confidence_choice())

    def show_run(
        self, record: Record, settings: DecaySettings, result: DecayResult | None, only: Collection[str]
    ) -> None:
        """If any settings are named in `only`, the others are switched off."""
        method = result.log_decrement if result else None
        channel = result.channel if result and settings.channel is None else None
        self.offer("channel", [(_automatic(channel), None), *((c.name, c.name) for c in record.channels)])
        self.offer("unit", [("Auto", None), *((unit, unit) for unit in UNITS)])
        model = result.law.model if result and settings.damping == "auto" else None
        self.offer("damping", [(_automatic(model), "auto"), *((name.capitalize(), name) for name in DAMPING_MODELS)])
        found = ("yes" if result.law.term(FRICTION) else "no") if result and settings.friction == "auto" else None
        self.offer("friction", [(_automatic(found), "auto"), ("Yes", "yes"), ("No", "no")])
        origin = ORIGINS[1 + result.is_simulation] if result and settings.origin == "auto" else None
        self.offer("origin", [(_automatic(origin), "auto"), *((name.capitalize(), name) for name in ORIGINS[1:])])
        steps = method.chosen if method and settings.cook_steps is None else None
        self.offer("cook_steps", [(_automatic(steps), None), *((str(number), number) for number in range(9))])
        split = result.exponential_cosine.split_time if result else None
        for name, value in zip(
            ("start", "end", "split"), (*(result.window if result else (None, None)), split), strict=True
        ):
            self.hint(name, "auto" if value is None else value)
        self.hint("at", f"{result.damping_at[0].amplitude:g}" if result and not settings.at else "auto")
        for name, field in self.fields.items():
            field.setEnabled(name in only or not only)
        self.show_settings(settings)
