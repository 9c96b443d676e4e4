"""Tables of decay results."""

from collections.abc import Sequence

import numpy as np

from analysis.core.units import quantity
from analysis.core.wording import percent
from analysis.decay import DecayResult
from analysis.decay.damping.equivalent import DampingAt
from analysis.decay.damping.pooling import Pooled
from analysis.decay.fit.decrement import LogDecrement
from analysis.decay.result import Damped
from analysis.report.table import Column, Table, Value

PERIOD = Column(
    "Period", "s", "Damped period: at small amplitude from the equation fit, or else the mean one between the peaks"
)
RATIO = Column("Damping ratio ζ", "", "Equivalent linear damping at the amplitude, as a fraction of critical")
B44 = Column("B44", "N m s", "Equivalent linear roll damping of the model at the amplitude: 2 ζ ρ g V GM / ω")
ETA = Column("η", "", "Decay coefficient: decay rate over angular frequency")
COOK = Column("Cook's distance", "", "How far the fit moves when this point is left out", digits=3)
R_SQUARED = Column(
    "R²", "", "Share of the decrements' variance that the fit explains; zero for linear damping", decimals=3
)
VARIANCE = Column("Residual variance", "", "Variance of the decrements about the fit", digits=3)
EQUATION = "φ'' + 2 δ φ' + β |φ'| φ' + γ φ'³ + ω² (φ + k3 φ³ + k5 φ⁵ + f sign φ') = 0"
SYMBOLS = {
    "δ": f"Linear damping in {EQUATION}",
    "β": f"Quadratic damping in {EQUATION}",
    "γ": f"Cubic damping in {EQUATION}",
    "f": "Dry friction: the heel that it can hold. It adds 2 f / (π A) to the damping ratio at amplitude A.",
    "ω": "Undamped natural frequency at small amplitude",
    "k3": f"Cubic restoring in {EQUATION}",
    "k5": f"Fifth-order restoring in {EQUATION}",
    "R²": R_SQUARED.tip,
    "σ²": VARIANCE.tip,
}


def _time(title: str) -> Column:
    return Column(title, "s", decimals=3)


def coefficient_units(unit: str) -> tuple[str, str, str]:
    base = "rad" if unit == "deg" else unit or "unit"
    return "1/s", f"1/{base}", f"s/{base}²"


def interval_note(results: Sequence[Damped]) -> str:
    levels = sorted({result.settings.confidence for result in results})
    return f"{' and '.join(map(percent, levels))} confidence intervals"


def summary_table(results: Sequence[Damped]) -> Table:
    """One row for each run and amplitude."""
    pools = [result for result in results if isinstance(result, Pooled)]
    standing = {title: "disagrees" for each in pools for title in each.disagreeing}
    standing |= {run.title: "not pooled" for each in pools for run in each.left_out}
    units = {result.unit for result in results}
    common = next(iter(units)) if len(units) == 1 else ""
    columns = (
        Column("Run"),
        Column("Channel"),
        Column("Loading"),
        Column("Speed", "m/s", digits=3),
        PERIOD,
        Column("Amplitude", common, "The amplitude at which the damping is given", digits=3, power=int(not common)),
        Column("Unit"),
        RATIO,
        B44,
        Column("Remark"),
    )
    rows = tuple(
        (
            result.title,
            *((result.channel, result.loading, result.speed) if isinstance(result, DecayResult) else ("", "", None)),
            result.period,
            damping.amplitude,
            "" if common else result.unit,
            damping.ratio,
            damping.b44,
            remark(result, damping, standing.get(result.title, "")),
        )
        for result in results
        for damping in result.damping_at
    )
    note = "ζ is a fraction of critical damping. A run's intervals are for that run alone: repeats scatter more."
    return Table("Period and damping", columns, rows, note).compact()


def remark(result: Damped, damping: DampingAt, standing: str) -> str:
    method = result.method if isinstance(result, DecayResult) else "equation"
    remarks = {
        "extrapolated": damping.extrapolated,
        "simulation": isinstance(result, DecayResult) and result.is_simulation and not result.record.simulated,
        "disturbed": isinstance(result, DecayResult) and result.disturbed,
        standing: bool(standing),
        "from the peaks": method == "peaks",
        f"by {method}": method not in ("equation", "peaks"),
    }
    return ", ".join(text for text, applies in remarks.items() if applies)


def law_table(result: Damped) -> Table:
    """The coefficients behind the headline."""
    law, units = result.law, coefficient_units(result.unit)
    names = zip(
        ("δ", "β", "γ", "ω", "k3", "k5", "f"),
        (*units, "rad/s", f"{units[1]}²", f"{units[1]}⁴", result.unit),
        strict=True,
    )
    rows = tuple((name, law.term(index), unit) for index, (name, unit) in enumerate(names) if law.values[index])
    title = law.description.capitalize()
    if not isinstance(result, DecayResult) or result.method == "peaks":
        title = f"Nearest law: {law.description}"
    return Table(title, (Column("Term"), Column("Value", power=1), Column("Unit")), rows)


def derived_table(result: Damped) -> Table:
    rows: list[tuple[Value, ...]] = [
        (each.title, each.unit, each.model, each.ship) for each in result.coefficients if each.model.value
    ]
    scaled = bool(result.particulars.scale)
    for damping in result.damping_at:
        at = f"at {quantity(damping.amplitude, result.unit, 4)}"
        nondimensional, bertin = damping.b44_nondimensional, damping.bertin
        forms = (
            (f"B44 {at}", "N m s", damping.b44, damping.b44_ship),
            (f"Non-dimensional B44 {at}", "", nondimensional, nondimensional if scaled else None),
            (f"Bertin's N {at}", "1/deg", bertin, bertin if scaled else None),
        )
        rows += [form for form in forms if form[2]]
    columns = tuple(map(Column, ("Coefficient", "Unit", "Model", "Ship")))
    note = (
        "I φ'' + B0 sign φ' + B1 φ' + B2 |φ'| φ' + B3 φ'³ + C1 φ + C3 φ³ + C5 φ⁵; "
        "Δφ = d + a φ + b φ² + c φ³ and N = Δφ / φ² for each half cycle."
    )
    return Table("For a seakeeping code", columns, tuple(rows), note, is_fixed=True).compact()


def checks_table(result: Pooled) -> Table:
    rows = tuple((check.name, "yes" if check.passed else "no", check.detail) for check in result.checks)
    grades = {(index, 1): "good" if check.passed else "poor" for index, check in enumerate(result.checks)}
    note = "Points of ITTC 7.5-02-07-04.5 (2021). They are checks, and no claim of conformance."
    return Table("Checks of the series", tuple(map(Column, ("Check", "Met", "Found"))), rows, note, grades)


def members_table(result: Pooled) -> Table:
    rows = [(run.title, "yes", "disagrees" * (run.title in result.disagreeing)) for run in result.runs]
    rows += [(each.title, "no", each.reason) for each in result.left_out]
    return Table("Runs of the pool", tuple(map(Column, ("Run", "Pooled", "Remark"))), tuple(rows)).compact()


def response_text(result: Damped) -> str:
    response = result.response
    if response is None:
        return ""
    beyond = " That is beyond the measured amplitudes." if response.extrapolated else ""
    return (
        f"In regular beam waves of steepness 1/{1 / response.steepness:.4g}, resonant roll is "
        f"{response.at_resonance} deg "
        f"({response.band} band; one degree of freedom, the whole wave slope).{beyond}"
    )


def scaled_table(results: Sequence[Damped]) -> Table | None:
    """What the beam and the scale add, if they are known."""
    columns = (
        Column("Run"),
        Column("Amplitude", "deg", digits=3),
        Column("Non-dimensional B44", "", "B44 / (ρ V B²) × √(B / 2g)"),
        Column("Ship period", "s", "Froude-scaled"),
        Column("Ship B44", "kN m s", "Froude-scaled; viscous scale effects are ignored"),
    )
    rows = tuple(
        (
            r.title,
            d.amplitude if d.b44 else None,
            d.b44_nondimensional,
            r.ship_period,
            d.b44_ship and d.b44_ship.scaled(1e-3),
        )
        for r in results
        for d in r.damping_at
        if d.b44_nondimensional or r.ship_period
    )
    return Table("Non-dimensional and full scale", columns, rows, is_fixed=True).compact() if rows else None


def coefficients_table(result: DecayResult) -> Table | None:
    method = result.log_decrement
    if method is None:
        return None
    units, estimates = (*coefficient_units(result.unit), result.unit), (method.shared_peaks, method.published)
    terms = zip("δβγf", *(vars(each).values() for each in estimates), units, strict=True)
    rows: list[tuple[Value, ...]] = [term for term in terms if term[1] is not None]
    rows += [("R²", method.fit.r_squared, None, "")] if len(method.fit.coefficients) > 1 else []
    rows += [("σ²", method.fit.residual_variance, None, "")]
    note = f"{len(method.fit.x)} of {len(method.points)} half cycles used."
    columns = (
        Column("Term"),
        Column(
            "Value", "", "The interval allows for the peak that each decrement shares with the next", digits=3, power=1
        ),
        Column(
            "As in the paper", "", "Ordinary least squares, as by Aram and Park: too wide for sensor noise", power=1
        ),
        Column("Unit"),
    )
    title = f"Log decrement: {method.model} damping" + " with dry friction" * method.fit.reciprocal
    return Table(title, columns, tuple(rows), note)


def cosine_table(result: DecayResult) -> Table:
    unit = result.unit
    columns = (
        Column("Part"),
        Column("From", "s", decimals=2),
        Column("To", "s", decimals=2),
        Column("Fitted amplitude", unit, "The fitted envelope at the start of the part"),
        Column("Actual amplitude", unit, "The peak measured at the start of the part"),
        Column("Period", "s", "Damped period of the fit"),
        ETA,
        Column("Offset", unit, "The level about which the fit swings"),
        Column("Prediction limit", unit, "A new sample is expected this near the fit", digits=2),
    )
    rows = tuple(
        (name, f.start, f.end, f.amplitude, f.actual_amplitude, f.period, f.eta, f.offset, f.prediction_limit)
        for name, f in result.exponential_cosine.fits.items()
    )
    note = "a exp(−b t) cos(2π t / T + d) + e, with η = b T / 2π. The intervals allow for correlated residuals."
    return Table("Exponential cosine", columns, rows, note)


def peaks_table(result: DecayResult) -> Table:
    peaks, unit = result.decay.peaks, result.unit
    decimals = max(0, 4 - int(np.floor(np.log10(result.amplitude_range[1]))))
    columns = (
        Column("Peak"),
        _time("Time"),
        Column("Value", unit, "Extremum of a local fit to the samples around the peak", decimals=decimals),
        Column("Standard error", unit, digits=2),
        Column("Mean level", unit, "The level about which the model swings", decimals=decimals),
        Column("Amplitude", unit, "Distance of the peak from the mean level", decimals=decimals),
    )
    arrays = (peaks.time, peaks.value, peaks.error, result.decay.baseline(peaks.time), result.decay.amplitudes)
    rows = tuple((int(index) + 1, *(float(array[index]) for array in arrays)) for index in np.flatnonzero(peaks.found))
    return Table("Peaks", columns, rows)


def half_cycles_table(result: DecayResult) -> Table:
    points, method = result.points, result.log_decrement
    form = "ln(a₁ / a₂) / π" if result.settings.decrement == "log" else "(a₁ − a₂) / (π × mean amplitude)"
    columns = (
        Column("Point"),
        _time("From"),
        _time("To"),
        Column("Mean amplitude", result.unit),
        Column("Decrement", "", f"Decay coefficient of the half cycle: {form}", decimals=5),
        Column("Period", "s", "From the first peak to the next of the same sign", decimals=4),
        COOK,
        Column("Status"),
    )
    arrays = (points.start, points.end, points.amplitude, points.decrement, points.period)
    distances = method.distances if method else np.full(len(points), np.nan)
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (i + 1, *(float(array[i]) for array in (*arrays, distances)), method.status(i) if method else "")
        for i in range(len(points))
    )
    return Table("Half cycles", columns, rows, f"Decrement = {form}, for successive peaks a₁ and a₂.").compact()


def steps_table(result: DecayResult) -> Table | None:
    method = result.log_decrement
    if method is None:
        return None
    unit = result.unit or "unit"
    columns = (
        Column("Step"),
        Column("Points"),
        Column("c0", "", "Decrement = c0 + c1 A + c2 A²"),
        Column("c1", f"1/{unit}", "Decrement = c0 + c1 A + c2 A²"),
        Column("c2", f"1/{unit}²", "Decrement = c0 + c1 A + c2 A²"),
        Column("Friction term", result.unit, "Over the amplitude, it adds to the decrement"),
        R_SQUARED,
        VARIANCE,
        Column("Threshold", "", "Three times the mean Cook's distance", digits=3),
        Column("Influential points", "", "Above the threshold, and removed for the next step"),
        Column("Outcome"),
    )
    rows = tuple(
        (
            number,
            len(step.fit.x),
            *(step.fit.coefficient(n, method.confidence) if n <= step.fit.degree else None for n in range(3)),
            step.fit.coefficient(step.fit.degree + 1, method.confidence) if step.fit.reciprocal else None,
            step.fit.r_squared,
            step.fit.residual_variance,
            step.threshold,
            ", ".join(str(point + 1) for point in np.flatnonzero(step.influential)) or "none",
            step_outcome(number, method.chosen),
        )
        for number, step in enumerate(method.steps)
    )
    return Table("Regression steps", columns, rows, "Removing points narrows these intervals artificially.").compact()


def step_outcome(number: int, chosen: int) -> str:
    return "used" if number == chosen else "improved on" if number < chosen else "no real gain"


def step_title(method: LogDecrement, number: int) -> str:
    fit = method.steps[number].fit
    return f"Step {number}: {len(fit.x)} points, R² {fit.r_squared:.3f}, {step_outcome(number, method.chosen)}"


def details(result: Damped) -> list[Table | None]:
    """What lies behind a run's or a pool's headline."""
    if isinstance(result, Pooled):
        return [members_table(result), summary_table([result, *result.runs])]
    assert isinstance(result, DecayResult)
    return [make(result) for make in (coefficients_table, cosine_table, steps_table, half_cycles_table, peaks_table)]
