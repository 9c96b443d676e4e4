"""Which calibrations belong to a run.

Frequency alone is weak evidence, because one frequency is often run at two heights. Among the calibrations of the run's
frequency, the nominal height decides first, then the wavemaker's stroke, and then the probes.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from analysis.core.errors import BasinlabError
from analysis.core.wording import listing
from analysis.rao.measured.regular.calibration import SAME_NOMINAL, Calibration, Incident, combined
from analysis.rao.measured.regular.first_waves import FirstWaves
from analysis.rao.measured.regular.meeting import MATCH, PRECISION, Meeting
from analysis.stats.standard_error import StandardError

SAME_STROKE = 0.05  # a wavemaker repeats its stroke within 1 %, and two heights of a series differ by far more
SAME_AT_PROBE = 0.2  # the model's reflection changes even the first waves by up to about this much
UPWAVE = 1.5  # periods by which waves must pass a probe before the model, for the first of them to be undisturbed
NEAR_FREQUENCY = 0.01  # beyond this, a calibration may be that of the next wave in the series
# A wave is nearly proportional to the stroke: two heights in one flume gave ratios 2 % apart.
STAND_IN_ERROR = StandardError(0.03)
AT_THE_PROBES = "It has the same frequency, and the same height at the probes."
WIDEST_SCALING = 4.0  # strokes further apart than this are in other units


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a run shows of its wave's height.

    `height` (m) is the nominal one, and `stroke` the wavemaker's amplitude. `first_waves` are by probe, and reach the
    model at the time `at_model` (s). `seen` (m) is the amplitude at the wave probe in the run's window. Beside a model
    at rest that may be anything from no wave to twice the wave; a towed model leaves it undisturbed.
    """

    height: float | None = None
    stroke: float | None = None
    first_waves: dict[str, FirstWaves] = field(default_factory=dict)
    at_model: float | None = None
    seen: float | None = None
    is_seen_undisturbed: bool = False

    def nominal_ratio(self, calibration: Calibration) -> float | None:
        """Return the run's nominal height over the calibration's."""
        if self.height and calibration.height:
            return self.height / calibration.height
        return None

    def stroke_ratio(self, calibration: Calibration) -> float | None:
        """Return the run's stroke over the calibration's."""
        if self.stroke and calibration.wavemaker:
            return self.stroke / abs(calibration.wavemaker.stroke)
        return None

    def sure_ratio(self, calibration: Calibration) -> float | None:
        """Return the run's wave over the calibration's, at a probe that the model has not disturbed."""
        for name, undisturbed in calibration.first_waves.items():
            first = self.first_waves.get(name)
            if first and self.at_model is not None and first.periods_before(self.at_model, undisturbed) > UPWAVE:
                return first.ratio_to(undisturbed)
        return self.seen / calibration.amplitude if self.seen and self.is_seen_undisturbed else None

    def wave_ratio(self, calibration: Calibration) -> float | None:
        """Return the run's wave over the calibration's by the best sign that there is, however poor."""
        sure = self.sure_ratio(calibration)
        if sure:
            return sure
        if self.height:
            return self.height / 2 / calibration.amplitude
        return self.seen / calibration.amplitude if self.seen else None


@dataclass(frozen=True)
class Pairing:
    """A run's `incident` wave, the calibration `nearest` to it, and the `reason` for the choice.

    `doubt` is a sentence for the engineer if the choice may be wrong, and is otherwise empty.
    """

    incident: Incident
    nearest: Calibration
    reason: str
    doubt: str = ""


@dataclass(frozen=True)
class _Choice:
    """The `nearest` calibration, with the `reason` and any `doubt`. The run's wave is `scale` times as high."""

    nearest: Calibration
    reason: str
    doubt: str = ""
    scale: float = 1.0


def paired(meeting: Meeting, evidence: Evidence, calibrations: Sequence[Calibration], probe: str) -> Pairing | None:
    """Pair a run with the calibrations of its wave, whose `probe` was "fixed" or "towed".

    Return None if none has its frequency. Raises BasinlabError if the evidence cannot tell two waves apart.
    """
    misses = {wave: meeting.miss(wave, probe) for wave in calibrations}
    least = min(misses.values(), default=math.inf)
    if least >= MATCH:
        return None
    candidates = [wave for wave in calibrations if misses[wave] < least + PRECISION]
    choice = _by_height(evidence, candidates)
    nearest = choice.nearest
    repeats = [nearest, *(wave for wave in candidates if wave is not nearest and wave.repeats(nearest))]
    pairing = Pairing(combined(repeats, calibrations), nearest, choice.reason, choice.doubt)
    if choice.scale != 1:
        pairing = _scaled(pairing, choice.scale)
    if misses[nearest] > NEAR_FREQUENCY and (meeting.made or not (meeting.period and nearest.period)):
        pairing = _of_another_frequency(pairing, misses[nearest])
    return pairing


def chosen(meeting: Meeting, picked: Sequence[Calibration], everything: Sequence[Calibration], probe: str) -> Pairing:
    """Pair a run with the calibrations that the user has `picked`, and doubt only one of another frequency."""
    pairing = Pairing(combined(picked, everything), picked[0], "You chose it.")
    miss = max(replace(meeting, period=None).miss(wave, probe) for wave in picked)
    return _of_another_frequency(pairing, miss) if miss >= MATCH else pairing


def _by_height(evidence: Evidence, candidates: list[Calibration]) -> _Choice:
    """Choose among calibrations of one frequency."""
    by_nominal = _agreeing(candidates, evidence.nominal_ratio, SAME_NOMINAL)
    unstated = [wave for wave in candidates if evidence.nominal_ratio(wave) is None]
    possible = by_nominal or unstated or candidates
    by_stroke = _agreeing(possible, evidence.stroke_ratio, SAME_STROKE)
    by_wave = _agreeing(possible, evidence.wave_ratio, SAME_AT_PROBE)

    if by_nominal:
        return _Choice((by_stroke or by_nominal)[0], "It has the same frequency and nominal height.")
    if unstated and by_stroke:
        return _by_the_stroke(evidence, by_stroke, by_wave)
    if unstated and by_wave and not _is_of_another_height(evidence, by_wave[0]):
        return _by_the_probes(evidence, by_wave, possible)
    return _for_want_of_better(evidence, possible)


def _by_the_stroke(evidence: Evidence, by_stroke: list[Calibration], by_wave: list[Calibration]) -> _Choice:
    """Take a calibration with the run's stroke, unless an undisturbed probe shows that the run had another's wave."""
    nearest = next((wave for wave in by_wave if wave in by_stroke), by_stroke[0])
    probes_agree = any(wave.repeats(nearest) for wave in by_wave)
    if by_wave and evidence.sure_ratio(nearest) and not probes_agree:
        doubt = f"its probes fit {by_wave[0].source}, which is used, but its wavemaker's stroke fits {nearest.source}."
        return _Choice(by_wave[0], AT_THE_PROBES, doubt)
    return _Choice(nearest, "Its wavemaker has the same frequency and stroke.")


def _for_want_of_better(evidence: Evidence, possible: list[Calibration]) -> _Choice:
    """Choose where no calibration has the run's height. Raises BasinlabError if nothing says what that height is."""
    nearest = min(possible, key=lambda wave: _distance(_height_ratio(evidence, wave) or evidence.wave_ratio(wave)))
    ratio = _height_ratio(evidence, nearest)
    if ratio and _is_of_another_height(evidence, nearest):
        doubt = f"no calibration has its wave's height, which is {ratio:.0%} of that in {nearest.source}."
        return _Choice(nearest, "It has the same frequency, but another height.", doubt, ratio)
    if not all(wave.repeats(nearest) for wave in possible):
        raise _ambiguous(possible)
    reason = "It is the only wave of that frequency."
    ratio = evidence.wave_ratio(nearest)
    if ratio is None:
        return _Choice(nearest, reason)
    return _Choice(
        nearest, reason, f"its probe shows {ratio:.0%} of the wave in {nearest.source}, which may be another."
    )


def _by_the_probes(evidence: Evidence, fitting: list[Calibration], possible: list[Calibration]) -> _Choice:
    """Take the first of the calibrations that are `fitting` at the probes, unless another fits about as well."""
    nearest = fitting[0]
    rivals = [wave for wave in possible if not wave.repeats(nearest)]
    best = _distance(evidence.wave_ratio(nearest))
    tied = [wave for wave in rivals if _distance(evidence.wave_ratio(wave)) < max(2 * best, SAME_STROKE)]
    if tied:
        raise _ambiguous([nearest, *tied])
    reason = AT_THE_PROBES
    if evidence.stroke_ratio(nearest):
        reason += " The wavemaker's stroke differs, so its gain seems to have changed."
    if rivals and not evidence.sure_ratio(nearest) and not evidence.height:
        doubt = f"only a probe that the model may disturb speaks for {nearest.source} against {rivals[0].source}."
        return _Choice(nearest, reason, doubt)
    return _Choice(nearest, reason)


def _distance(ratio: float | None) -> float:
    """Return how far a ratio is from one, alike in both directions. An unknown one is infinitely far."""
    return abs(math.log(ratio)) if ratio else math.inf


def _agreeing(
    calibrations: Sequence[Calibration], ratio_to: Callable[[Calibration], float | None], tolerance: float
) -> list[Calibration]:
    """Return those whose ratio to the run is within the tolerance of one, the nearest first."""
    distances = {wave: _distance(ratio_to(wave)) for wave in calibrations}
    return sorted((wave for wave in calibrations if distances[wave] < tolerance), key=distances.__getitem__)


def _height_ratio(evidence: Evidence, calibration: Calibration) -> float | None:
    """Return the run's wave height over the calibration's, as the wavemaker or the test log has it."""
    stroke = evidence.stroke_ratio(calibration)
    if stroke and _distance(stroke) < math.log(WIDEST_SCALING):
        return stroke
    return evidence.nominal_ratio(calibration)


def _is_of_another_height(evidence: Evidence, calibration: Calibration) -> bool:
    """Tell whether the wavemaker was set to another height, as against having changed its gain."""
    ratio, at_probe = _height_ratio(evidence, calibration), evidence.sure_ratio(calibration)
    if ratio is None or _distance(ratio) < SAME_STROKE:
        return False
    return at_probe is None or _distance(at_probe / ratio) < _distance(at_probe)


def _ambiguous(calibrations: Sequence[Calibration]) -> BasinlabError:
    sizes = listing([f"{wave.source} ({wave.amplitude:.3g} m)" for wave in calibrations])
    return BasinlabError(
        f"{sizes} all fit its frequency, and nothing tells which height it had. Choose its calibration (--wave-record)."
    )


def _scaled(pairing: Pairing, ratio: float) -> Pairing:
    """Let a calibration of another height stand in, for a wave that is `ratio` times as high."""
    incident = replace(
        pairing.incident,
        amplitude=pairing.incident.amplitude * ratio,
        error=pairing.incident.error.combined(STAND_IN_ERROR),
        phase=None,  # a steeper wave travels faster
    )
    return replace(pairing, incident=incident, doubt=f"{pairing.doubt} That wave was scaled to stand in for it.")


def _of_another_frequency(pairing: Pairing, miss: float) -> Pairing:
    """Doubt a pairing whose frequencies differ by `miss`, relative. Its phase means nothing for the run."""
    sentence = f"frequency is {min(miss, 1):.1%} from that of {pairing.nearest.source}, which may be another wave."
    doubt = f"{pairing.doubt} Its {sentence}" if pairing.doubt else f"its {sentence}"
    incident = replace(pairing.incident, error=pairing.incident.error.combined(STAND_IN_ERROR), phase=None)
    return replace(pairing, incident=incident, doubt=doubt)
