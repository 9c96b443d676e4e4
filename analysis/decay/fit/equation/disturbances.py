"""What a tank adds to a decay: an echo from the walls, waves left over, and a second mode.

Each is small, so it is linear in its size and phase: a pair of columns, shaped by a delay or by a frequency.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from analysis.core.arrays import Floats, rms
from analysis.decay.fit.equation.motion import CUBIC, FRICTION, GRIP, QUINTIC, STEP, STEPS
from analysis.decay.fit.equation.noise import BAND, FLOOR, Noise, noise_of
from analysis.decay.fit.equation.problem import Problem, Trajectory
from analysis.decay.fit.equation.terms import Terms, choose

Kind = Literal["echo", "waves", "mode", "transient", "onset", "unknown"]
Shape = Callable[[Floats], Floats]  # from rows of its own parameters to a pair of rows of the problem for each

EVIDENCE = 24.0  # χ² of the best of a hundred tries, with two degrees of freedom, that noise passes once in a thousand
EXPLAINS = 3.0  # what a disturbance takes from the residuals, over what it leaves of their excess
LARGEST_NEAR = 0.15  # of the first amplitude: anything larger there would stand in for the decay itself
MOST_HIDDEN = 50.0  # its size over the residuals that betray it: beyond this it is only another law in disguise
SLIGHTEST_MODE = 0.002  # of the first amplitude
FAINT = 0.25  # of the first amplitude
FEWEST_CYCLES = 4.0  # to tell an echo or a wave from the decay itself
EARLIEST_ECHO = 1.25  # cycles: no wave reaches a wall and returns sooner
ECHO_AFTER_FIRST_SWING = 2.5  # cycles: what is left of a first swing that followed no law would pass for an earlier one
MOST_TRIES = 24
MODE_RATES = np.array([0.0, 0.03, 0.15, 0.5])  # over the roll frequency; the last is that of fluid memory


@dataclass(frozen=True)
class Disturbance:
    """Seen from `start` (s). It moves the model by up to `size`, in the run's unit, with a `period` (s) if it has one.

    An "onset" is something unknown that begins at `start`, and a "transient" ends at `end` (s).
    `effect` is the share by which it would move the damping ratio if nothing were done about it. For one that can be
    neither `modelled` nor left out, it is the share by which it may have done so.
    """

    kind: Kind
    start: float
    size: float
    period: float | None = None
    end: float | None = None
    modelled: bool = False
    effect: float = 0.0


@dataclass(frozen=True, eq=False)
class Suspect:
    """`columns` are its pair, and their derivatives by its own parameters. `gain` is what it takes from the χ².

    One that `is_near` the roll frequency can be mistaken for damping.
    """

    disturbance: Disturbance
    columns: Floats
    motion: Floats
    gain: float
    is_near: bool


@dataclass(frozen=True, eq=False)
class _Refined:
    own: Floats  # its delay or frequency, and a mode's decay rate
    columns: Floats
    motion: Floats


def suspects(fit: Trajectory, terms: Terms, noise: Noise) -> list[Suspect]:
    """The disturbances that noise could not give, the likeliest first."""
    plain, found = choose(fit, terms, noise), []
    families = [(kind, shape, tries, shape(tries)) for kind, shape, tries in _families(fit)]
    views = [fit]
    if {CUBIC, FRICTION, QUINTIC} & set(plain.free) & set(terms.doubtful):
        views.append(fit.without(CUBIC, FRICTION, GRIP, QUINTIC))  # they may have absorbed it
    for view in views:
        gains = [_gains(view, pairs) for *_, pairs in families]
        # Refining does not double a gain, so the far weaker kinds are passed over.
        least = max(EVIDENCE * noise.variance, *(each.max() for each in gains)) / 2
        for (kind, shape, tries, _), own_gains in zip(families, gains, strict=True):
            if own_gains.max() >= least and (kind != "mode" or view is fit):
                refined = _refined(view, shape, tries[np.argmax(own_gains)])
                found.append(_weighed(fit, kind, refined, terms, noise, plain.score))
    # A mode has a parameter more than the others, so it can imitate them a little better than they fit.
    return sorted(
        filter(None, found), key=lambda each: 6 - 0.98 * each.gain if each.columns.shape[1] > 3 else -each.gain
    )


def _weighed(
    fit: Trajectory, kind: Kind, refined: _Refined, terms: Terms, noise: Noise, plain_score: float
) -> Suspect | None:
    """None unless it beats the best law without it, and is plausible."""
    beside = choose(fit, terms, noise, fit.problem.levelled(refined.columns[:, :2]))
    gain, disturbance = plain_score - beside.score, described(fit.problem, kind, refined.own, refined.motion)
    is_near = kind != "mode" or (abs(refined.own[0] - 1) < BAND and disturbance.kind != "transient")
    is_plausible = (
        gain > EVIDENCE * (1 + 15 / noise.freedom)  # the less is known of the noise, the more it takes
        and disturbance.size < (LARGEST_NEAR if is_near else 3 * LARGEST_NEAR) * fit.problem.size
        and not (is_near and disturbance.size > MOST_HIDDEN * rms(fit.residuals) * fit.problem.size)
        and not (is_near and GRIP in beside.free)  # what a sticky bearing leaves is more likely its own
        and (kind != "echo" or refined.own[0] > _earliest_echo(fit.problem) - math.pi / 2)
        and (kind != "mode" or _is_a_mode(fit, refined.own, disturbance))
    )
    return Suspect(disturbance, refined.columns, refined.motion, gain, bool(is_near)) if is_plausible else None


def explains(fit: Trajectory, suspect: Suspect, noise: Noise) -> bool:
    """Whether it accounts for most of the trouble. If not, it has the wrong shape, and would mislead the fit too."""
    basis = np.column_stack([fit.basis, np.linalg.qr(fit.unexplained(suspect.columns))[0]])
    after = noise_of(fit.problem, fit.residuals - basis @ (basis.T @ fit.residuals), basis)
    if suspect.is_near:  # the law and a wrong shape can trade large motions, so nothing but real noise may be left
        return not after.excess and after.variance > FLOOR**2
    return suspect.gain * noise.variance > EXPLAINS * after.excess


def _families(fit: Trajectory) -> Iterator[tuple[Kind, Shape, Floats]]:
    """Each kind, with the values of its parameters that are worth a try. Times are in radians."""
    problem = fit.problem
    nodes = STEP * np.arange(problem.rows)
    state = fit.states[: 2 * problem.rows : 2] - 1j * fit.states[1 : 2 * problem.rows : 2]
    slow = state * np.exp(-1j * nodes)

    def echo(own: Floats) -> Floats:
        since = nodes - own
        return fit.response(_pair(np.interp(since, nodes, slow) * np.clip(since / STEP, 0, 1) * np.exp(1j * nodes)))

    def waves(own: Floats) -> Floats:
        return fit.response(_pair(np.exp(1j * own * nodes)))

    def mode(own: Floats) -> Floats:
        return _pair(np.exp((1j * own[:, :1] - np.abs(own[:, 1:])) * problem.angles) * problem.weights)

    if problem.cycles >= FEWEST_CYCLES:
        # What starts once the motion is faint is more likely the way that it stops.
        latest = min(nodes[-1] - 3 * math.pi, 2 * math.pi * MOST_TRIES, STEP * np.sum(np.abs(state) > FAINT))
        earliest = _earliest_echo(problem)
        if latest > earliest:
            yield "echo", echo, np.linspace(earliest, latest, min(int(2 * problem.cycles), MOST_TRIES))[:, None]
        yield "waves", waves, 1 + min(0.4, 6 / problem.cycles) * np.linspace(-1, 1, MOST_TRIES)[:, None]
    size = scipy.fft.next_fast_len(4 * problem.rows, real=True)
    power = np.abs(scipy.fft.rfft(fit.residuals * np.exp(-MODE_RATES[:, None] * problem.angles), size))
    tuning = np.arange(power.shape[1]) * STEPS / size
    strongest = tuning[np.argmax(power * ((tuning > 1.5 / problem.cycles) & (tuning < 6)), axis=1)]
    yield "mode", mode, np.column_stack([strongest, MODE_RATES + 1e-3])


def _earliest_echo(problem: Problem) -> float:
    """Return the shortest delay, in radians, after which an echo can be told from the release's own transient."""
    cycles = ECHO_AFTER_FIRST_SWING if problem.after_first_swing else EARLIEST_ECHO
    return 2 * math.pi * cycles


def _pair(complex_rows: np.ndarray) -> Floats:
    return np.stack([complex_rows.real, complex_rows.imag], axis=-2)


def _gains(fit: Trajectory, pairs: Floats) -> Floats:
    """What each pair would take from the sum of squares."""
    along = pairs @ fit.basis
    gram = pairs @ pairs.swapaxes(1, 2)
    ridge = (1e-9 * gram.trace(axis1=1, axis2=2) + 1e-300)[:, None, None] * np.eye(2)
    pull = pairs @ fit.unexplained(fit.residuals)
    return np.asarray(
        np.sum(pull * np.linalg.solve(gram - along @ along.swapaxes(1, 2) + ridge, pull[..., None])[..., 0], 1)
    )


def _refined(fit: Trajectory, shape: Shape, own: Floats) -> _Refined:
    """By Gauss and Newton, from these values of its parameters."""
    residuals, nudges = fit.unexplained(fit.residuals), 1e-4 * np.eye(len(own) + 1, len(own), -1)
    best, least, step = _Refined(own, own, own), math.inf, 0 * own
    for _ in range(8):
        pairs = shape(best.own + step + nudges)
        pair = fit.unexplained(pairs[0].T)
        sizes = np.linalg.lstsq(pair, residuals, rcond=None)[0]
        cost = float(np.sum((residuals - pair @ sizes) ** 2))
        if cost >= least:
            step = step / 3
            continue
        motions = sizes @ pairs
        columns = np.column_stack([*pairs[0], *(motions[1:] - motions[0]) / 1e-4])
        best, least = _Refined(best.own + step, columns, motions[0]), cost
        solution = np.linalg.lstsq(linear := fit.unexplained(columns), residuals, rcond=None)[0]
        if cost - np.sum((residuals - linear @ solution) ** 2) < cost / len(residuals) + 0.005 * cost:
            break
        step = np.asarray(solution[2:], float)
    return best


def described(problem: Problem, kind: Kind, own: Floats, motion: Floats) -> Disturbance:
    size = float(np.max(np.abs(motion[problem.filled] / problem.weights[problem.filled]))) * float(problem.size)
    if kind == "echo":
        return Disturbance(kind, problem.time_of(max(float(own[0]), 0)), size)
    period = 2 * math.pi / max(abs(float(own[0])), 1e-3) / problem.omega
    lasts = math.inf if kind == "waves" else 3 / max(abs(float(own[1])), 1e-9)
    if lasts < 2.5 * 2 * math.pi:
        return Disturbance("transient", problem.origin, size, end=problem.time_of(float(lasts)))
    is_steady = lasts > 6 * problem.angles[-1] and abs(math.log(period * problem.omega / (2 * math.pi))) < 0.7
    return Disturbance("waves" if is_steady else "mode", problem.origin, size, float(period))


def _is_a_mode(fit: Trajectory, own: Floats, mode: Disturbance) -> bool:
    """Not a harmonic of the swing; nor a vibration that poses in the rows as a slow mode, which the samples lack."""
    problem = fit.problem
    if own[0] > 1.5 and abs(own[0] / round(own[0]) - 1) < 0.03 and mode.kind != "transient":
        return False
    wave = np.exp((1j * own[0] - abs(own[1])) * problem.omega * (problem.time - problem.origin))
    in_rows = problem.levelled(_pair(np.exp((1j * own[0] - abs(own[1])) * problem.angles) * problem.weights).T)
    seen = np.linalg.norm(in_rows.T @ fit.residuals) * len(problem.time) / problem.filled.sum()
    return mode.size > SLIGHTEST_MODE * problem.size and bool(abs(wave @ fit.sample_residuals) > seen / 2)
