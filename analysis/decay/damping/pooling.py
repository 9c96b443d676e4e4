"""One damping law over repeated runs, each with its own start, period and mean level."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.core.units import quantity
from analysis.core.wording import count, listing
from analysis.decay.damping.equivalent import damping_at, usual_amplitude
from analysis.decay.damping.law import K3, OMEGA, Law, Spread, ratio
from analysis.decay.fit.equation import HARDENING, LINEAR, STIFFNESS, EquationFit, law_dict, physical, solve
from analysis.decay.result import Damped, DecayResult
from analysis.decay.settings import DAMPING_MODELS, DecaySettings

DIFFERENT_DAMPING, DIFFERENT_PERIOD = 0.06, 0.02  # relative


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Pooled(Damped):
    runs: tuple[DecayResult, ...]
    disagreeing: tuple[str, ...]
    checks: tuple[Check, ...]

    def to_dict(self) -> dict[str, Any]:
        own = {
            "runs": [run.title for run in self.runs],
            "disagreeing": list(self.disagreeing),
            "equation": law_dict(self.law),
        }
        return super().to_dict() | own | {"checks": [vars(check) for check in self.checks]}


@dataclass(frozen=True, eq=False)
class _Share:
    """What one run says of the shared damping: information × its own estimate, and the covariance of that product."""

    information: Floats
    pull: Floats
    noise: Floats
    freedom: float
    values: Floats


def pool(results: Sequence[DecayResult], settings: DecaySettings) -> Pooled:
    """Raises BasinlabError unless two runs can be pooled."""
    unit = Counter(result.unit for result in results).most_common(1)[0][0] if results else ""
    pairs = [(run, run.equation) for run in results if run.equation and not run.equation.fault and run.unit == unit]
    if len(pairs) < 2:
        raise BasinlabError("pooling takes at least two runs in one unit, each with a sound equation fit.")
    runs, fits = [run for run, _ in pairs], [fit for _, fit in pairs]
    degree = (
        math.ceil(np.median([fit.law.degree for fit in fits]))
        if settings.damping == "auto"
        else DAMPING_MODELS.index(settings.damping)
    )
    shares = [_share(fit, degree, None) for fit in fits]
    for _ in range(2):  # each run's problem is nearly linear, so this is the joint fit
        shares = [_share(fit, degree, _combined(shares)) for fit in fits]
    law, without = _law(shares, fits, degree, settings.confidence)
    measured = min(run.amplitude_range[0] for run in runs), max(run.amplitude_range[1] for run in runs)
    disagreeing = dict(_disagreements(runs, fits, without))
    warnings = list(disagreeing.values())
    if left_out := [result.title for result in results if result not in runs]:
        warnings.append(f"Not pooled, for another unit or no sound equation fit: {listing(left_out)}.")
    if len(runs) == 2:
        warnings.append("Two runs say little about the scatter between runs, so the intervals are wide.")
    speeds = [run.speed for run in runs if run.speed is not None]
    if (speeds and np.ptp(speeds) > 0.05 * max(np.abs(speeds)) + 0.02) or len({run.loading for run in runs}) > 1:
        warnings.append("These runs differ in speed or loading condition. Pool only repeats.")
    is_roll, particulars = all(run.is_roll for run in runs), runs[0].particulars
    amplitudes = settings.at or (usual_amplitude(measured, unit),)
    damping = tuple(
        damping_at(a, law.ratio(a), law, measured, unit, particulars if is_roll else None) for a in amplitudes
    )
    warnings += [
        f"{quantity(each.amplitude, unit, 4)} is outside the measured amplitudes."
        for each in damping
        if each.extrapolated
    ]
    return Pooled(
        title=f"Pooled ({count(len(runs), 'run')})",
        unit=unit,
        is_roll=is_roll,
        period=law.period,
        damping_at=damping,
        amplitude_range=measured,
        law=law,
        scatter=float(np.sqrt(np.mean([run.scatter**2 for run in runs]))),
        settings=settings,
        particulars=particulars,
        assumptions=(
            "The runs share one damping law. Each interval is the wider of that from within and from between the runs.",
        ),
        warnings=tuple(warnings),
        runs=tuple(runs),
        disagreeing=tuple(disagreeing),
        checks=_checks(runs),
    )


def _share(fit: EquationFit, degree: int, damping: Floats | None) -> _Share:
    """Linearised about the given δ, β and γ, or about the run's own."""
    problem, to_si = fit.problem, fit.law.to_si
    shared, scales = list(range(LINEAR, LINEAR + degree + 1)), problem.scales(to_si)[: degree + 1]
    own = [0, 1, STIFFNESS, *[HARDENING] * bool(fit.parameters[HARDENING])]
    parameters = fit.parameters.copy()
    parameters[LINEAR + degree + 1 : STIFFNESS] = 0
    if damping is not None:
        parameters[shared] = damping / scales
    solution = solve(problem, parameters, own + shared * (damping is None))
    if solution is None:
        raise BasinlabError("the runs are too different for one damping law.")
    state, jacobian = solution
    columns = (
        jacobian[:, shared] - jacobian[:, own] @ np.linalg.lstsq(jacobian[:, own], jacobian[:, shared], rcond=None)[0]
    )
    columns = columns / scales
    weight = problem.size**2 * float(np.median(np.diff(problem.time)))  # every second of every run counts alike
    information = weight * columns.T @ columns
    step = np.linalg.lstsq(columns, state.residuals, rcond=None)[0]
    spread = problem.spread(np.column_stack([columns, jacobian[:, own]]), state.residuals - columns @ step)
    noise = information @ spread.covariance[: degree + 1, : degree + 1] @ information
    estimate = state.parameters[shared] * scales + step
    return _Share(
        information, information @ estimate, noise, spread.freedom, physical(problem, state.parameters, to_si)[0]
    )


def _combined(shares: Sequence[_Share]) -> Floats:
    return np.asarray(np.linalg.solve(sum(each.information for each in shares), sum(each.pull for each in shares)))


def _values(shares: Sequence[_Share]) -> Floats:
    values = np.mean([each.values for each in shares], axis=0)
    damping = _combined(shares)
    values[: len(damping)] = damping
    return np.asarray(values)


def _law(shares: list[_Share], fits: list[EquationFit], degree: int, confidence: float) -> tuple[Law, Floats]:
    """The law, and its values without each run in turn. Their scatter is the jackknife's error between runs."""
    runs = len(shares)
    without = np.array([_values(shares[:index] + shares[index + 1 :]) for index in range(runs)])
    between = Spread(np.cov(without.T) * (runs - 1) ** 2 / runs, runs - 1)
    inverse = np.linalg.inv(sum(each.information for each in shares))
    within = np.zeros((5, 5))
    within[: degree + 1, : degree + 1] = inverse @ sum(each.noise for each in shares) @ inverse
    within[OMEGA : K3 + 1, OMEGA : K3 + 1] = (
        sum(fit.law.spreads[0].covariance[OMEGA:, OMEGA:] for fit in fits) / runs**2
    )
    spreads = (Spread(within, sum(each.freedom for each in shares)), between)
    return Law(_values(shares), spreads, degree, fits[0].law.to_si, confidence), without


def _disagreements(runs: list[DecayResult], fits: list[EquationFit], without: Floats) -> Iterator[tuple[str, str]]:
    """Each run at the middle of its amplitudes, against the median run: a mean would be drawn to the odd one."""
    middles = [float(np.mean(run.amplitude_range)) for run in runs]
    own: list[Estimate] = [fit.law.ratio(middle) for fit, middle in zip(fits, middles, strict=True)]
    common = without.mean(axis=0)
    logs = np.log(
        [
            max(each.value, 1e-9) / max(ratio(common, a * fits[0].law.to_si), 1e-9)
            for each, a in zip(own, middles, strict=True)
        ]
    )
    periods = np.log([run.period.value for run in runs])
    for index, run in enumerate(runs):
        others = np.delete(logs, index)
        centre = float(np.median(logs if len(runs) > 2 else others))
        scatter = 1.4826 * float(np.median(np.abs(others - np.median(others)))) if len(runs) > 3 else 0.0
        slower = periods[index] - np.median(periods if len(runs) > 2 else np.delete(periods, index))
        if abs(logs[index] - centre) > max(
            DIFFERENT_DAMPING, 2 * own[index].half_width / own[index].value, 4 * scatter
        ):
            yield (
                run.title,
                f"{run.title} disagrees with the rest: its damping is "
                f"{math.exp(logs[index] - centre):.2f} times theirs.",
            )
        elif abs(slower) > DIFFERENT_PERIOD:
            yield run.title, f"{run.title} disagrees with the rest: its period is {math.exp(slower):.3f} times theirs."


def _checks(runs: Sequence[DecayResult]) -> tuple[Check, ...]:
    """What ITTC 7.5-02-07-04.5 (2021) asks of a series. Passing them is no claim of conformance."""
    rates = [run.record.channel(run.channel).sample_rate for run in runs]
    checks = [
        Check("At least four runs", len(runs) >= 4, count(len(runs), "run")),
        Check("Sampled at 50 Hz or more", min(rates) > 49.9, f"{min(rates):.4g} Hz at the least"),
    ]
    if runs[0].unit == "deg":
        last = max(run.final_amplitude for run in runs)
        checks.append(
            Check("Recorded down to 0.5 deg", last < 0.5, f"one ends at {last:.2g} deg" if last >= 0.5 else "all runs")
        )
    return (*checks, Check("Pooled before the fit", True, "one fit to all samples"))
