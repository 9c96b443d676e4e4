"""The Data tab's forms."""

from collections.abc import Callable, Sequence

from analysis.core.conditioning import Conditioning
from analysis.core.particulars import Particulars
from analysis.report.records import PARTICULARS
from gui.widgets.form import Form, NumberField, ScaleField, Tick

_EMPTY = {"depth": "deep", "scale": "as 1:68"} | dict.fromkeys(
    ("draught", "gap", "spacing", "heave_period"), "catamarans only"
)


def conditioning_form(apply: Callable[[Conditioning], None]) -> Form:
    form = Form(apply)
    form.add("Trim [s]", "Keep this part of the record", start=NumberField("start"), end=NumberField("end"))
    form.add("Zero on first [s]", "Subtract the mean of this much of the raw record's start", zero=NumberField("off"))
    form.add(
        "Low-pass [Hz]",
        "Butterworth, run both ways: no phase shift, and half the amplitude at this frequency",
        low_pass=NumberField("off"),
    )
    form.add("Resample [Hz]", "Interpolate to this rate, filtering first if it is lower", resample=NumberField("off"))
    form.add(
        "",
        "Despike marks spikes and zero drop-outs as missing. Detrend subtracts a straight line.",
        despike=Tick("Despike"),
        detrend=Tick("Detrend"),
    )
    return form


def particulars_form(apply: Callable[[Particulars], None], names: Sequence[str] = tuple(PARTICULARS)) -> Form:
    form = Form(apply, is_scaled=False)
    for name in names:
        column, default = PARTICULARS[name], getattr(Particulars(), name)
        field = ScaleField if name == "scale" else NumberField
        form.add(column.heading, column.tip, **{name: field(_EMPTY.get(name, "unknown"), default)})
    return form
