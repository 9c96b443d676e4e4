"""One damping law fitted to the samples of several runs, each with its own start, stiffness and mean level."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError
from analysis.decay.damping.law import BETA, DELTA, FRICTION, GAMMA, K3, K5, OMEGA, TERMS, Law, Spread
from analysis.decay.fit.equation import motion
from analysis.decay.fit.equation.fitted import EquationFit, spread_of, to_physical
from analysis.decay.fit.equation.problem import solve
from analysis.decay.settings import DAMPING_MODELS, DecaySettings

_PARAMETER = {
    DELTA: motion.LINEAR,
    BETA: motion.QUADRATIC,
    GAMMA: motion.CUBIC,
    K3: motion.HARDENING,
    K5: motion.QUINTIC,
    FRICTION: motion.FRICTION,
}


@dataclass(frozen=True, eq=False)
class _Share:
    """What one run says of the shared terms: its `information`, and that times its own estimate, the `pull`.

    `noise` and `strays` are the covariance of the pull, from the run's noise and from what disturbs it.
    """

    information: Floats
    pull: Floats
    noise: Floats
    strays: Floats
    freedom: float
    omega: float


def joint_law(fits: Sequence[EquationFit], settings: DecaySettings) -> Law:
    degree = math.ceil(np.median([fit.law.degree for fit in fits]))
    degree = degree if settings.damping == "auto" else DAMPING_MODELS.index(settings.damping)
    # The largest release alone may show the restoring moment's curve. Friction must show in half of the runs.
    shared = [*range(degree + 1), *(term for term in (K3, K5) if any(fit.law.values[term] for fit in fits))]
    has_friction = 2 * sum(bool(fit.law.values[FRICTION]) for fit in fits) >= len(fits)
    shared += [FRICTION] * (settings.friction == "yes" or (has_friction and settings.friction == "auto"))
    shares = _shares(fits, shared)
    values = _values(shares, shared)
    if settings.damping == "auto" and degree == 2 and values[: GAMMA + 1].min() < 0:
        shared.remove(GAMMA)
        shares, degree = _shares(fits, shared), 1
    if settings.friction == "auto" and _values(shares, shared)[FRICTION] < 0:
        shared.remove(FRICTION)
        shares = _shares(fits, shared)
    spreads = _within(shares, shared, fits), _between(shares, shared)
    return Law(_values(shares, shared), spreads, degree, fits[0].law.to_si, settings.confidence)


def _shares(fits: Sequence[EquationFit], shared: list[int]) -> list[_Share]:
    shares = [_share(fit, shared, None) for fit in fits]
    for _ in range(2):  # each run's problem is nearly linear, so this is the joint fit
        shares = [_share(fit, shared, _values(shares, shared)[shared]) for fit in fits]
    return shares


def _share(fit: EquationFit, shared: list[int], values: Floats | None) -> _Share:
    """Linearised about these values of the shared terms, or about the run's own."""
    trajectory, to_si = fit.trajectory, fit.law.to_si
    own = [0, 1, motion.STIFFNESS, *[motion.GRIP] * fit.has_grip]
    problem, places = trajectory.problem, [_PARAMETER[term] for term in shared]
    scales = to_physical(problem, trajectory.parameters, to_si)[1][shared, places]
    parameters = np.where(np.isin(np.arange(motion.PARAMETERS), own + places), trajectory.parameters, 0)
    if values is not None:
        parameters[places] = values / scales
        trajectory = solve(problem, parameters, own) or trajectory
    # Terms of the run's own law that the pool lacks go back into its residuals.
    jacobian, parameters = trajectory.jacobian, trajectory.parameters
    lacking = [index for index in range(motion.PARAMETERS) if index not in own + places]
    residuals = trajectory.residuals + jacobian[:, lacking] @ parameters[lacking]
    columns = (
        jacobian[:, places] - jacobian[:, own] @ np.linalg.lstsq(jacobian[:, own], jacobian[:, places], rcond=None)[0]
    )
    columns = columns / scales
    if not np.isfinite(columns).all():
        raise BasinlabError("the runs are too different for one damping law.")
    weight = problem.size**2 / problem.omega  # every second of every run counts alike
    information = weight * columns.T @ columns
    design = np.column_stack([columns, jacobian[:, own]])
    spread = spread_of(problem, design, fit.trajectory.residuals, fit.strays[:, :0])
    noise = information @ spread.covariance[: len(shared), : len(shared)] @ information
    strays = weight * columns.T @ fit.strays
    pull = information @ (parameters[places] * scales) + weight * columns.T @ residuals
    omega = float(to_physical(problem, parameters, to_si)[0][OMEGA])
    return _Share(information, pull, noise, strays @ strays.T, spread.freedom, omega)


def _values(shares: Sequence[_Share], shared: list[int]) -> Floats:
    values = np.zeros(TERMS)
    values[shared] = np.linalg.solve(sum(each.information for each in shares), sum(each.pull for each in shares))
    values[OMEGA] = np.mean([each.omega for each in shares])
    return values


def _within(shares: list[_Share], shared: list[int], fits: Sequence[EquationFit]) -> Spread:
    """Noise averages out over the runs. An echo does not, since the same walls return it in each."""
    inverse, covariance = np.linalg.inv(sum(each.information for each in shares)), np.zeros((TERMS, TERMS))
    disturbed = sum(bool(each.strays.any()) for each in shares)
    covariance[np.ix_(shared, shared)] = (
        inverse @ sum(each.noise + disturbed * each.strays for each in shares) @ inverse
    )
    covariance[OMEGA, OMEGA] = sum(fit.law.spreads[0].covariance[OMEGA, OMEGA] for fit in fits) / len(fits) ** 2
    return Spread(covariance, sum(each.freedom for each in shares))


def _between(shares: list[_Share], shared: list[int]) -> Spread:
    """By the jackknife: from the values without each run in turn."""
    runs = len(shares)
    without = np.array([_values(shares[:index] + shares[index + 1 :], shared) for index in range(runs)])
    return Spread(np.cov(without.T) * (runs - 1) ** 2 / runs, runs - 1)
