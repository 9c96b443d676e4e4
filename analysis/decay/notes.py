"""What an engineer should know before quoting a decay result."""

from collections.abc import Iterator

import numpy as np

from analysis.core.arrays import Floats, between
from analysis.core.units import quantity
from analysis.core.wording import count, listing, percent
from analysis.decay.damping.equivalent import ratio_of_critical
from analysis.decay.damping.law import FRICTION
from analysis.decay.find.rivals import LeadIn
from analysis.decay.find.signal import Signal
from analysis.decay.fit.decrement import FEWEST_POINTS, LogDecrement
from analysis.decay.fit.equation.disturbances import Disturbance
from analysis.decay.result import DecayResult

MANY_LEFT_OUT = 0.1  # of the samples or the peaks: the loss of fewer moves no result by a third of its interval
FEWEST_SAMPLES = 12  # in a period, for the peaks to be measured well

_SOURCES = {
    "equation": "equation fit; the period is that at small amplitude",
    "log decrement": "log decrement; the period is the mean one",
    "exponential cosine": "exponential cosine",
}
_ENDINGS = {"end": "the end of the record", "faded": "where the motion fades", "disturbed": "where it is disturbed"}


def assumptions(result: DecayResult, signal: Signal) -> Iterator[str]:
    """Say how the result was reached, and what was seen that cannot change it."""
    if result.record.conditioning:
        yield f"The record was conditioned first: {'; '.join(result.record.conditioning)}."
    yield from _window_assumptions(result)
    if not _has_lost_many(result, signal):
        yield from _lost_samples(result, signal)
    yield from _method_assumptions(result)
    if result.equation and result.method == "equation":
        for seen in result.equation.slight:
            yield (
                f"The record shows {_disturbance(seen, result.unit)}. It is too slight to matter, and the intervals "
                "allow for it."
            )
    if result.log_decrement and result.method != "log decrement":
        yield from _removed_points(result.log_decrement)
    if len(result.points) >= FEWEST_POINTS[1] and result.exponential_cosine.split_time is None:
        yield "The cosine fit is not split, since that would not leave two cycles on each side."
    yield "The intervals are for this run alone. Repeats scatter more; pool them for an interval that includes that."
    if any(damping.b44 for damping in result.damping_at):
        yield f"B44 takes volume, GM and a density of {result.particulars.density:g} kg/m³ as exact."
    if result.particulars.scale:
        yield "Full-scale values are Froude-scaled; viscous scale effects are ignored."


def _window_assumptions(result: DecayResult) -> Iterator[str]:
    decay, settings, unit = result.decay, result.settings, result.unit
    start = "the release" if settings.start is None else "the first peak in the set window"
    if decay.is_rough:
        start = f"just after the release at {decay.release:.2f} s, where the swing is free"
    end = _ENDINGS[decay.stretch.ending]
    if settings.end is not None and decay.stretch.ending == "end":
        end = "the end of the set window"
    yield f"The decay is taken from {start} ({max(decay.start, result.window[0]):z.2f} s) to {end} ({decay.end:.2f} s)."
    if first_swing := result.fits.first_swing:
        yield (
            f"The first cycle, up to {first_swing.end:.2f} s, is left out of the fits. Its damping ratio is "
            f"{first_swing.ratio:.2g}, where the later cycles would give {first_swing.expected:.2g}: a body that is "
            "released from rest has not yet made waves."
        )
    if result.equation and result.equation.upsets:
        times = listing([f"{time:.1f} s" for time in result.equation.upsets])
        yield f"The decay is briefly upset near {times}. The equation fit leaves those samples out."
    level = decay.baseline(decay.peaks.time)
    drift = f", which drifts by {quantity(float(np.ptp(level)), unit, 2)}" if decay.baseline.degree else ""
    yield f"Peaks are measured from a mean level of {quantity(float(level.mean()), unit, 2)}{drift}."


def _method_assumptions(result: DecayResult) -> Iterator[str]:
    if result.method == "peaks":
        yield (
            "The damping is read from the peaks, because the equation of motion cannot follow them. The coefficients "
            f"are those of the nearest law, {result.law.description}, so quote the damping ratio where you can."
        )
        if result.fits.period_of_peaks:
            yield "The period is from the times of the peaks and the equation fit, and its interval holds both."
        else:
            yield "The period is the equation fit's, at small amplitude."
    elif result.equation and result.fits.period_of_peaks:
        why = "shortens as the swing dies, as in a sticky bearing" if result.equation.has_grip else "changes unevenly"
        yield f"Damping is from the equation fit. The period is the mean one between the peaks, since it {why}."
    else:
        yield f"Period and damping are from the {_SOURCES[result.method]}."
    if result.settings.damping == "auto" and result.method != "peaks":
        if result.law.richer is None:
            yield f"The law is {result.law.description}: the data support no further term."
        else:
            yield f"The law is {result.law.description}. The intervals cover what a richer law would give."
    if friction := result.law.term(FRICTION):
        yield (
            f"Dry friction can hold {friction} {result.unit}".rstrip() + ". It is in the damping ratio, where it "
            "counts most at small amplitudes. If it belongs to the rig, the hull's own damping is the other terms."
        )


def other_releases(times: list[float]) -> Iterator[str]:
    """Point out the releases at these times (s), which are not analysed."""
    if times:
        yield f"The record also decays from {listing([f'{time:.1f} s' for time in times])}. This is its largest decay."


def warnings(result: DecayResult, signal: Signal) -> Iterator[str]:
    """Say what was seen that can change the result."""
    yield from _record_warnings(result, signal)
    yield from _window_warnings(result)
    yield from (_disturbance_warning(each, result.unit) for each in result.disturbances)
    if result.method != "peaks":
        yield from _equation_warnings(result)
    if result.log_decrement:
        yield from _regression_warnings(result, result.log_decrement)
    yield from _method_warnings(result)
    yield from _amplitude_warnings(result, signal)


def _left_out(result: DecayResult, signal: Signal) -> dict[str, Floats]:
    """Return the times (s) of the bad samples within the decay, by cause."""
    decay = result.decay
    within = {cause: times[between(times, decay.start, decay.end)] for cause, times in signal.samples.left_out.items()}
    return {cause: times for cause, times in within.items() if len(times)}


def _lost_peaks(result: DecayResult) -> int:
    first = 1 if result.decay.is_rough else 0
    return int((~result.decay.peaks.found[first:]).sum())


def _has_lost_many(result: DecayResult, signal: Signal) -> bool:
    """Decide whether so many samples are bad, or so many peaks that give the result, that it could be moved."""
    lost = sum(len(times) for times in _left_out(result, signal).values())
    span = between(result.time, result.decay.start, result.decay.end)
    if lost > MANY_LEFT_OUT * (span.stop - span.start):
        return True
    return result.method != "equation" and _lost_peaks(result) > MANY_LEFT_OUT * len(result.decay.peaks)


def _lost_samples(result: DecayResult, signal: Signal) -> Iterator[str]:
    causes = [
        f"{count(len(times), cause)} (from {times[0]:.2f} s)" for cause, times in _left_out(result, signal).items()
    ]
    if causes:
        yield f"The fits leave out {listing(causes)}."
    if lost := _lost_peaks(result):
        yield f"{count(lost, 'peak')} could not be measured for lack of samples; those half cycles are left out."


def _record_warnings(result: DecayResult, signal: Signal) -> Iterator[str]:
    if _has_lost_many(result, signal) and (lost := " ".join(_lost_samples(result, signal))):
        yield f"{lost} With so much missing the damping is less sure. Check the fit against the record."
    if len(signal.samples.left_out.get("clipped sample", ())):
        yield "The signal is clipped at its largest peaks. Check the range of the sensor."
    if (samples := result.period.value / signal.samples.step) < FEWEST_SAMPLES:
        yield f"There are only {samples:.0f} samples in a period, so the peaks are coarse. Sample faster."


def _window_warnings(result: DecayResult) -> Iterator[str]:
    decay, broken_at = result.decay, result.broken_at
    if decay.doubtful:
        yield (
            "This may be no free decay: waves, noise or a hand explain the motion as well. It is analysed because its "
            "window was set. Check it before quoting it."
        )
    if broken_at is not None and decay.stretch.ending == "end":
        yield f"The decay looks disturbed after {broken_at:.1f} s, inside the set window. End it earlier."
    elif broken_at is not None:
        yield (
            f"The decay is disturbed after {decay.end:.1f} s: another motion takes over, which would distort the "
            "damping, so the rest is left out. Check the window's end."
        )
    if decay.lead_in is LeadIn.OSCILLATION and result.settings.start is None:
        yield f"The model was already oscillating before {decay.start:.1f} s. Check that nothing forced it after that."


def _disturbance(seen: Disturbance, unit: str) -> str:
    """Name a disturbance, with its time and its size."""
    start, period = f"{seen.start:z.1f} s", f"{seen.period or 0:.3g} s"
    what = {
        "echo": f"what looks like an echo of the model's own waves, from {start}",
        "waves": f"what looks like waves left in the tank, of period {period}",
        "mode": f"a second mode, of period {period}",
        "transient": f"a transient until {seen.end or 0:.1f} s, as from the fluid's memory or the hand",
        "onset": f"a motion that is no part of it, from about {start}",
        "unknown": "a motion that the law cannot follow, as from waves or a bearing",
    }[seen.kind]
    return f"{what} ({quantity(seen.size, unit, 2)})"


def _disturbance_warning(seen: Disturbance, unit: str) -> str:
    effect = percent(round(seen.effect, 2))
    if seen.modelled:
        remedy = (
            f"That would move the damping by {effect}, so it is fitted beside the decay and kept out of the result."
        )
    elif seen.kind == "onset":
        remedy = f"That would move the damping by {effect}, so the equation is fitted to the clean stretch before it."
    else:
        remedy = f"That may have moved the damping by up to {effect}, and the interval is widened to match."
    return f"The decay is disturbed by {_disturbance(seen, unit)}. {remedy} Check the result against a repeat."


def _removed_points(method: LogDecrement) -> Iterator[str]:
    if removed := int((method.removed & ~method.excluded & ~method.first_swing).sum()):
        yield (
            f"Cook's distance removed {removed} of {len(method.points)} points. That narrows the bands and "
            "the intervals of the log decrement artificially."
        )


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
    if result.method == "log decrement":
        yield from _removed_points(method)
    if method.excluded.any():
        yield f"{count(int(method.excluded.sum()), 'point')} excluded by the user, which can narrow every interval."
    terms = {"δ": method.delta, "β": method.beta, "γ": method.gamma}
    if not result.is_sound and (negative := [name for name, term in terms.items() if term and term.value < 0]):
        yield (
            f"{listing(negative)} came out negative. The coefficients trade off against each other: use them together, "
            "within the measured amplitudes, or quote the damping ratio."
        )
    if result.settings.decrement == "difference" and (largest := float(method.fit.y.max())) > 0.1:
        yield f"At a decrement of {largest:.2f} the difference form reads low. Use the logarithmic decrement."


def _method_warnings(result: DecayResult) -> Iterator[str]:
    cosine, decay = result.exponential_cosine, result.decay
    cycles = (len(decay.peaks) - 1) / 2
    is_averaged = not (result.law.degree or result.law.values[FRICTION]) and result.method != "peaks"
    if len(result.points) < FEWEST_POINTS[1] and is_averaged:
        yield (
            f"Only {cycles:g} cycles have clear peaks, so the damping ratio is one average over their amplitudes. "
            "Left out: quadratic and cubic damping. Release the model from a larger heel, or record for longer."
        )
    if (
        not result.is_sound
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
    if misfit > 0.1 and not result.is_sound:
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
