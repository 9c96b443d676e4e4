"""Each variant's prediction, at the programme's loading, damping and cases; and the sea states."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from analysis.core import units
from analysis.core.curve import Curve, RaoFile
from analysis.core.errors import BasinlabError, Failure
from analysis.core.particulars import GRAVITY, Particulars
from analysis.decay.result import Damped
from analysis.hull.hydrostatics import draught_for
from analysis.hull.shape import Hull, HullFile, Orientation
from analysis.hull.upright import upright
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.project.model import Variant
from analysis.project.programme.conditions import Programme
from analysis.project.programme.facts import Loading
from analysis.rao.common_ground import common_ground
from analysis.rao.convert import abscissa_values
from analysis.rao.measured.channels import response_name
from analysis.report.ensemble.chapter import Ensemble
from analysis.seakeeping import hydrodynamics as water
from analysis.seakeeping.floating import Afloat, afloat
from analysis.seakeeping.prediction import Prediction, in_depth, predict
from analysis.seakeeping.roll import AMPLITUDES, MeasuredDamping
from analysis.seakeeping.seas.sea_states import WaveSpectrum
from analysis.seakeeping.seas.seaways import MeasuredSea, sea_states
from analysis.seakeeping.settings import Floating, Loaded
from analysis.seakeeping.strips.strip import Cases

T = TypeVar("T")
WAVE_LENGTHS = np.geomspace(12, 0.25, 80)  # over the hull's length
USUAL_HEADINGS = (180.0, 135.0, 90.0)
OTHER_SHIP = 1.25  # a factor in volume, beyond which a loading's GM and damping say nothing of a hull


def usual_frequencies(length: float) -> Any:
    return np.sqrt(2 * math.pi * GRAVITY / (WAVE_LENGTHS * length))


def measured_damping(name: str, found: Damped, speed: float | None) -> MeasuredDamping:
    """The law is followed to half as far again as it was measured, and held beyond."""
    low, high = found.amplitude_range
    held = np.clip(AMPLITUDES, low, 1.5 * high).tolist()
    ratios = {each: found.ratio(each) for each in set(held)}
    table = np.array([(own.value, own.low, own.high) for own in map(ratios.__getitem__, held)]).T
    return MeasuredDamping(
        name, speed, np.maximum(np.where(np.isnan(table), table[0], table), 0), high, found.period.value
    )


def _guarded(name: str, function: Callable[..., T], *arguments: object) -> T | Failure:
    try:
        return function(*arguments)
    except Exception as error:
        return Failure.of(name, error)


def loading_of(variant: Variant, programme: Programme) -> Loading:
    return (
        programme.loading(variant.loading)
        if variant.loading is not None
        else next(iter(programme.loadings), Loading(""))
    )


def _as_the_model(hull: Hull, length: float | None, scale: float | None) -> Hull:
    """A hull that is far from the model's length is drawn at another scale."""
    own = hull.length or float(np.ptp(hull.x))
    if length is None or abs(math.log(own / length)) < math.log(1.5):
        return hull
    factor = 1 / scale if scale and abs(math.log(own / scale / length)) < 0.15 else length / own
    return replace(
        hull.scaled(factor), assumptions=(*hull.assumptions, f"It is scaled by 1:{1 / factor:.4g}, to the model.")
    )


def _afloat(
    file: HullFile,
    orientation: Orientation,
    floating: Floating,
    loading: Loading,
    length: float | None,
    scale: float | None,
) -> Afloat:
    hull = _as_the_model(upright(file, orientation), length, scale)
    draught, notes, warnings = floating.draught or loading.draught, [], []
    if draught is None and hull.draught is None:
        if draught := loading.volume and draught_for(hull, loading.volume, floating.spacing or hull.spacing):
            notes.append(f"The draught of {draught:.4g} m gives the volume of {loading.name or 'the model'}.")
        else:
            draught = 0.6 * float(np.median([each.z.max() for each in hull.sections]))
            warnings.append(f"The file marks no waterline, and the draught of {draught:.3g} m is a guess (--draught).")
    ship = afloat(hull, replace(floating, draught=draught))
    if loading.volume and abs(ship.statics.volume / loading.volume - 1) > 0.02:
        warnings.append(
            f"The hull displaces {ship.statics.volume:.4g} m³, but {loading.name or 'the model'} has "
            f"{loading.volume:.4g} m³ (--draught)."
        )
    return replace(
        ship, hull=replace(hull, warnings=(*hull.warnings, *warnings)), assumptions=(*ship.assumptions, *notes)
    )


@dataclass(frozen=True)
class Wanted:
    """Cases by value, so that an edit which leaves them as they were solves nothing again."""

    cases: tuple[tuple[float, float, float], ...]  # speed, heading and frequency

    @property
    def as_cases(self) -> Cases:
        return Cases(*np.array(self.cases).T[::-1].copy())


def _wanted(
    ship: Afloat,
    measured: Sequence[Curve],
    seas: Sequence[tuple[float, float]],
    headings: Sequence[float],
    froudes: Sequence[float],
    particulars: Particulars,
) -> Wanted:
    length, tested = ship.statics.length, dict[tuple[float, float], set[float]]()
    ground = common_ground(measured, replace(particulars, length=particulars.length or length))
    for curve in (each for each in ground.curves if each.heading is not None):
        with suppress(BasinlabError):
            omega = abscissa_values(curve, "omega", ground.dimensions)
            tested.setdefault((round(curve.speed or 0.0, 9), curve.heading or 0.0), set()).update(
                omega[omega > 0].tolist()
            )
    pairs = {*tested, *seas}
    if headings or froudes or not pairs:
        speeds = [each * math.sqrt(GRAVITY * length) for each in froudes] or {speed for speed, _ in pairs} or [0.0]
        pairs |= {
            (speed, heading % 360)
            for speed in speeds
            for heading in headings or {own for _, own in pairs} or USUAL_HEADINGS
        }
    usual = set(usual_frequencies(length).tolist())
    return Wanted(tuple((*pair, omega) for pair in sorted(pairs) for omega in sorted(usual | tested.get(pair, set()))))


def _by_strips(
    name: str, ship: Afloat, theory: Any, wanted: Wanted, speeds: tuple[float, ...]
) -> water.Hydrodynamics | Failure:
    return _guarded(name, water.by_strips, ship, theory, wanted.as_cases, speeds)


def _by_marching(ship: Afloat, theory: Any, found: water.Hydrodynamics, speed: float) -> water.Solution | str:
    places = dict(water.to_march(found))[speed]
    return water.by_marching(ship, theory, found.cases.taken(places), places)


def _predict(
    name: str,
    found: water.Hydrodynamics,
    marches: tuple[Any, ...],
    loaded: Loaded,
    loading: Loading,
    damping: tuple[MeasuredDamping, ...],
    depth: float | None,
    unlike: str,
) -> Prediction:
    own = {name: getattr(loading, name) for name in ("kg", "gm", "kxx", "kyy", "kzz") if getattr(loaded, name) is None}
    own |= {"kg": None} if loaded.gm is not None and loaded.kg is None else {}
    result = in_depth(predict(name, water.with_marches(found, marches), replace(loaded, **own), damping), depth)
    if unlike:
        unused = f"Its volume is far from that of {unlike}, whose KG, GM, radii and roll damping are not used."
        return replace(result, assumptions=(unused, *result.assumptions))
    if loading.gm and abs(result.mass.gm / loading.gm - 1) > 0.05:
        doubt = (
            f"GM comes out as {result.mass.gm:.3g} m, but {loading.name or 'the model'} has {loading.gm:.3g} m (--kg)."
        )
        return replace(result, warnings=(doubt, *result.warnings))
    return result


def _is_other_ship(ship: Afloat, loading: Loading) -> bool:
    return bool(loading.volume and not 1 / OTHER_SHIP < ship.statics.volume / loading.volume < OTHER_SHIP)


def _add_prediction(results: Results, memo: Memo, variant: Variant, is_ready: bool) -> None:
    name, model, programme = variant.name, results.project.particulars, results.programme
    loading = loading_of(variant, programme).over(Loading("", volume=model.volume, gm=model.gm))
    floating = replace(variant.floating, density=model.density)
    ship = memo.ask(
        ("hull", name),
        f"Floating {name}",
        _guarded,
        name,
        _afloat,
        variant.hull,
        variant.orientation,
        floating,
        replace(loading, kg=None, gm=None, kxx=None, kyy=None, kzz=None),
        model.length,
        model.scale,
        portable=False,
    )
    is_ready &= ("hull", name) not in memo.stale
    outcome: object = ship
    if ship:
        results.afloat[name] = ship
    if isinstance(ship, Afloat) and variant.loading is None and _is_other_ship(ship, loading):
        results.unlike[name], loading = loading.name or "the model", Loading("")
    decays = [
        (c, found)
        for c, found in results.dampings
        if found.is_roll and (c.facts.loading or "").casefold() in ("", loading.name.casefold())
        if name not in results.unlike
    ]
    damping = tuple(
        memo.now(("damping", c.name), measured_damping, c.name, found, c.facts.speed) for c, found in decays
    )
    marches: list[object] = []
    if isinstance(ship, Afloat):
        seas = tuple(
            (c.facts.speed or 0.0, c.facts.heading)
            for c in programme.conditions
            if c.kind == "irregular" and c.facts.heading is not None
        )
        measured = tuple(curve for curve in results.curves if curve.measured)
        wanted = memo.now(("cases", name), _wanted, ship, measured, seas, variant.headings, variant.froudes, model)
        speeds = tuple(sorted({each.speed or 0.0 for each in damping}))
        outcome = memo.ask(
            ("strips", name),
            f"Strip theory for {name}",
            _by_strips,
            name,
            ship,
            variant.theory,
            wanted,
            speeds,
            ready=is_ready,
        )
        is_ready &= ("strips", name) not in memo.stale
        if isinstance(outcome, water.Hydrodynamics):
            for speed, _ in water.to_march(outcome):
                label = f"2.5-D for {name} at {speed:.3g} m/s"
                marches.append(
                    memo.ask(
                        ("march", name, speed),
                        label,
                        _by_marching,
                        ship,
                        variant.theory,
                        outcome,
                        speed,
                        ready=is_ready,
                    )
                )
            is_ready &= not any(key[:2] == ("march", name) for key in memo.stale)
    if isinstance(outcome, Failure):
        results.predictions[name] = outcome
    elif found := memo.ask(
        ("prediction", name),
        f"Motions of {name}",
        _guarded,
        name,
        _predict,
        name,
        outcome,
        tuple(marches),
        variant.loaded,
        loading,
        damping,
        model.depth,
        results.unlike.get(name, ""),
        ready=is_ready,
        portable=False,
    ):
        results.predictions[name] = found


def _as_files(predictions: tuple[tuple[str, Prediction], ...], is_model: bool) -> tuple[RaoFile, ...]:
    """A response that its heading does not excite is no curve."""
    return tuple(
        RaoFile(
            name=name,
            curves=tuple(replace(c, scale="model" * is_model) for c in found.curves if c.amplitude.max() > 1e-9),
            assumptions=found.assumptions,
            warnings=found.warnings,
        )
        for name, found in predictions
    )


def add_predictions(results: Results, memo: Memo) -> None:
    is_ready = not any(key[0] in ("record", "kind", "decay", "pool", "raos") for key in memo.stale)
    for variant in results.project.variants:
        _add_prediction(results, memo, variant, is_ready)
    made = tuple((name, each) for name, each in results.predictions.items() if isinstance(each, Prediction))
    results.predicted = memo.now(("predicted",), _as_files, made, results.project.particulars.length is not None)


def _measured_sea(
    ensemble: Ensemble, wave: str | None, heading: float | None, speed: float, depth: float | None
) -> MeasuredSea | None:
    """A probe is taken to move with the model."""
    probes = sorted((each for each in ensemble.results if each.sea), key=lambda each: each.name != wave)
    if not probes or (details := probes[0].details) is None:
        return None
    record, stds = ensemble.members[0].record, {}
    for result in ensemble.results:
        factor = units.factor(result.unit, "m") or units.factor(result.unit, "rad")
        if result.std and factor and (channel := record.find(result.name)):
            stds[response_name(channel, record)] = result.std.scaled(factor)
    own, metres = details.spectrum, units.factor(probes[0].unit or "m", "m") or 1.0
    band = (own.omega > 0) & (own.omega <= own.band_end)
    try:
        sea = WaveSpectrum.met(
            ensemble.name,
            own.omega[band],
            own.density[band] * metres**2,
            speed * math.cos(math.radians(heading or 0)),
            depth,
        )
    except (BasinlabError, ValueError):
        return None
    return MeasuredSea(sea, heading, speed, stds)


def add_sea_states(results: Results, memo: Memo) -> None:
    project, seas = results.project, list[MeasuredSea]()
    for name, ensemble in results.ensembles.items():
        facts = results.programme.named(name).facts
        arguments = ensemble, project.waves.wave, facts.heading, facts.speed or 0.0, project.particulars.depth
        seas += filter(None, [memo.now(("sea", name), _measured_sea, *arguments)])
    results.measured_seas = [each.spectrum.name for each in seas]
    is_wanted = (
        project.sea.measured or (project.sea.hs and project.sea.tp) or (seas and (project.raos or results.predicted))
    )
    if is_wanted and (curves := results.curves):
        ready = not any(key[0] in ("record", "kind", "ensemble", "raos", "prediction") for key in memo.stale)
        results.seaways = memo.ask(
            ("sea states",),
            "Sea states",
            sea_states,
            curves,
            project.sea,
            tuple(seas),
            project.particulars,
            ready=ready,
        )
