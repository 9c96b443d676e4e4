"""What an engineer should know before quoting a decay result."""

from collections.abc import Iterator

import numpy as np

from analysis.core.units import quantity
from analysis.core.wording import count, listing, percent
from analysis.decay.damping.equivalent import ratio_of_critical
from analysis.decay.find.channel import Signal
from analysis.decay.fit.decrement import LogDecrement
from analysis.decay.result import DecayResult

_SOURCES = {
    "equation": "equation fit; the period is that at small amplitude",
    "log decrement": "log decrement; the period is the mean one",
    "exponential cosine": "exponential cosine",
}
_ENDINGS = {"end": "the end of the record", "noise": "where the motion fades", "disturbed": "where it is disturbed"}


def assumptions(result: DecayResult) -> Iterator[str]:
    decay, settings, unit = result.decay, result.settings, result.unit
    if result.record.conditioning:
        yield f"The record was conditioned first: {'; '.join(result.record.conditioning)}."
    start = "the first free peak" if settings.start is None else "the first peak in the set window"
    end = "the end of the set window" if settings.end is not None and decay.ending == "end" else _ENDINGS[decay.ending]
    yield f"The decay is taken from {start} ({max(decay.start, result.window[0]):.2f} s) to {end} ({decay.end:.2f} s)."
    level = decay.baseline(decay.peaks.time)
    drift = f", which drifts by {quantity(float(np.ptp(level)), unit, 2)}" if decay.baseline.degree else ""
    yield f"Peaks are measured from a mean level of {quantity(float(level.mean()), unit, 2)}{drift}."
    yield f"Period and damping are from the {_SOURCES[result.method]}."
    if settings.damping == "auto":
        yield f"The damping is {result.law.model}: the data support no further term."
    if any(damping.b44 for damping in result.damping_at):
        yield f"B44 takes volume, GM and a density of {result.particulars.density:g} kg/m³ as exact."
    if result.particulars.scale:
        yield "Full-scale values are Froude-scaled; viscous scale effects are ignored."


def warnings(result: DecayResult, signal: Signal, others: list[float]) -> Iterator[str]:
    """`others` are the times (s) of further releases that are not analysed."""
    yield from _record_warnings(result, signal)
    yield from _window_warnings(result)
    if others:
        yield f"The record also decays from {listing([f'{time:.1f} s' for time in others])}. This is its largest decay."
    yield from _equation_warnings(result)
    if result.log_decrement:
        yield from _regression_warnings(result, result.log_decrement)
    yield from _method_warnings(result)
    yield from _amplitude_warnings(result, signal)


def _record_warnings(result: DecayResult, signal: Signal) -> Iterator[str]:
    decay = result.decay
    left_out = {
        cause: times[(times >= decay.start) & (times <= decay.end)] for cause, times in signal.trace.left_out.items()
    }
    if told := [
        f"{count(len(times), cause)} (from {times[0]:.2f} s)" for cause, times in left_out.items() if len(times)
    ]:
        yield f"Left out of the fits: {listing(told)}."
    if len(signal.trace.left_out.get("clipped sample", ())):
        yield "The signal is clipped at its largest peaks. Check the range of the sensor."
    if lost := int((~decay.peaks.found).sum()):
        yield f"{count(lost, 'peak')} could not be measured for lack of samples; those half cycles are left out."
    if (samples := result.period.value / signal.trace.step) < 12:
        yield f"There are only {samples:.0f} samples in a period, so the peaks are coarse. Sample faster."


def _window_warnings(result: DecayResult) -> Iterator[str]:
    decay = result.decay
    if decay.disturbed_at is not None and decay.disturbed_at < decay.end - 1e-9 and result.settings.end is not None:
        yield f"The decay looks disturbed after {decay.disturbed_at:.1f} s, inside the set window. End it earlier."
    elif decay.ending == "disturbed":
        yield f"The decay is disturbed after {decay.end:.1f} s, so the rest is left out. Check the window's end."
    if decay.doubtful:
        yield "This may be no free decay: the motion is uneven, or goes on around it. Check it before quoting it."
    if decay.knocks:
        times = listing([f"{time:.1f} s" for time in decay.knocks])
        yield f"The decay is briefly upset near {times}. Check those points."
    if decay.built_up and result.settings.start is None:
        yield f"The model was already oscillating before {decay.start:.1f} s. Check that nothing forced it after that."


def _equation_warnings(result: DecayResult) -> Iterator[str]:
    equation, decrement = result.equation, result.log_decrement
    if equation is None or equation.fault:
        fault = equation.fault if equation else "it does not converge"
        yield f"The equation fit is not used: {fault}. Period and damping are from the {result.method} instead."
        return
    if equation.law.values[:3].min() < 0 and equation.law.degree:
        yield (
            "A damping coefficient came out negative. They trade off against each other: use them together, within the "
            "measured amplitudes, or quote the damping ratio."
        )
    for amplitude in np.linspace(*result.amplitude_range, 5)[1:-1] if decrement and len(result.points) >= 6 else ():
        assert decrement is not None
        ours, theirs = equation.law.ratio(amplitude), decrement.decrement_at(amplitude).map(ratio_of_critical)
        if abs(ours.value - theirs.value) > max(0.05 * ours.value, ours.half_width + theirs.half_width):
            yield (
                f"The methods disagree: at {quantity(amplitude, result.unit, 2)} the equation fit "
                f"gives {ours}, and the "
                f"log decrement {theirs}. Look at Damping, and at the residuals."
            )
            return


def _regression_warnings(result: DecayResult, method: LogDecrement) -> Iterator[str]:
    asked = result.settings.damping
    if asked not in ("auto", method.model):
        yield f"There are too few half cycles for {asked} damping, so a {method.model} model was fitted."
    if removed := int((method.removed & ~method.excluded).sum()):
        yield (
            f"Cook's distance removed {removed} of {len(method.points)} points. That narrows the bands and "
            "the intervals of the log decrement artificially."
        )
    if method.excluded.any():
        yield f"{count(int(method.excluded.sum()), 'point')} excluded by the user, which can narrow every interval."
    terms = {"δ": method.delta, "β": method.beta, "γ": method.gamma}
    if result.method != "equation" and (negative := [name for name, term in terms.items() if term and term.value < 0]):
        yield (
            f"{listing(negative)} came out negative. The coefficients trade off against each other: use them together, "
            "within the measured amplitudes, or quote the damping ratio."
        )
    if result.settings.decrement == "difference" and (largest := float(method.fit.y.max())) > 0.1:
        yield f"At a decrement of {largest:.2f} the difference form reads low. Use the logarithmic decrement."


def _method_warnings(result: DecayResult) -> Iterator[str]:
    cosine, cycles = result.exponential_cosine, (len(result.decay.peaks) - 1) / 2
    if result.log_decrement is None or len(result.points) < 6:
        left_out = "quadratic and cubic damping, " + ("" if result.log_decrement else "the log-decrement regression, ")
        yield (
            f"Only {cycles:g} cycles can be measured. They give the period and one linear damping ratio, an average "
            f"over their amplitudes. Left out: {left_out}and the split fit."
        )
    elif cosine.split_time is None:
        yield f"The cosine fit is not split: {cycles:g} cycles do not leave two on each side."
    if (
        result.method != "equation"
        and cosine.early
        and cosine.late
        and (change := abs(cosine.early.period.value / cosine.late.period.value - 1)) > 0.02
    ):
        yield (
            f"The period changes by {percent(round(change, 3))} between the early and late parts, so the restoring "
            "moment is nonlinear. The period is an average. The damping is the loss per cycle as measured; an equation "
            "of motion needs values that differ from it by about as much."
        )
    asked = result.settings.split
    if asked is not None and cosine.split_time is not None and abs(asked - cosine.split_time) > result.period.value / 2:
        yield f"A split at {asked:g} s leaves too few cycles on one side; it was moved to {cosine.split_time:.2f} s."
    if cosine.early and cosine.late:
        misfit = max(fit.residual_std / fit.amplitude.value for fit in (cosine.early, cosine.whole))
    else:
        misfit = cosine.whole.residual_std / cosine.whole.amplitude.value
    if misfit > 0.1 and result.method != "equation":
        yield (
            f"An exponential cosine misses the record by {percent(round(misfit, 2))} of the first amplitude. "
            "Look at the residuals for noise, a second frequency or a strongly changing period."
        )


def _amplitude_warnings(result: DecayResult, signal: Signal) -> Iterator[str]:
    low, high = result.amplitude_range
    measured = f"{low:.3g} to {quantity(high, result.unit)}"
    for damping in result.damping_at:
        amplitude = quantity(damping.amplitude, result.unit, 4)
        if damping.ratio is None:
            yield f"The fit gives no positive damping at {amplitude}, so none is reported. It covers {measured}."
        elif damping.extrapolated:
            yield f"{amplitude} is outside the measured amplitudes ({measured}); its damping is an extrapolation."
        elif damping.ratio.half_width > 0.5 * damping.ratio.value:
            yield f"The damping at {amplitude} is poorly determined. Record more cycles, or reduce the noise."
    particulars = result.particulars
    if (particulars.volume or particulars.gm) and not any(damping.b44 for damping in result.damping_at):
        if particulars.roll_stiffness is None:
            yield f"B44 is left out: it also needs {'GM (--gm)' if particulars.volume else 'the volume (--volume)'}."
        elif any(damping.ratio for damping in result.damping_at):
            yield f"B44 is left out: it is for roll, and {signal.channel.name} is not a roll angle."
