"""Every hull and method against its measurements: python -m tests.validation.seakeeping_study

It needs BASINLAB_REFERENCE_DATA.
"""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.core.particulars import GRAVITY
from analysis.hull.shape import wigley
from analysis.hull.upright import upright
from analysis.readers.hulls.files import read_hull
from analysis.seakeeping.floating import afloat
from analysis.seakeeping.hydrodynamics import hydrodynamics
from analysis.seakeeping.prediction import predict
from analysis.seakeeping.settings import Floating, Loaded, Theory
from analysis.seakeeping.strips.strip import Cases

WIGLEY = Loaded(kg=0.125, kxx=0.12, kyy=0.75)
S175 = Loaded(kg=9.55, kxx=8.331, kyy=42)


def wigley_iii(spacing=None):
    return afloat(upright(wigley()), Floating(spacing=spacing))


def ship(data, name, **floating):
    return afloat(upright(read_hull(data / "hulls" / name)), Floating(**floating))


def raos(hull, loaded, wave_lengths, froude=0.0, heading=180.0, **theory):
    """Complex, by response, at λ/L. Rotations are per slope."""
    length = hull.statics.length
    k = 2 * np.pi / (np.asarray(wave_lengths, float) * length)
    cases = Cases(
        np.sqrt(GRAVITY * k), np.full(len(k), float(heading)), np.full(len(k), froude * np.sqrt(GRAVITY * length))
    )
    curves = predict("", hydrodynamics(hull, Theory(**theory), cases), loaded).curves
    return {
        c.response: c.amplitude * np.exp(1j * np.radians(c.phase)) / (k if c.kind == "rotation" else 1) for c in curves
    }


def td(computed, measured):
    return 100 * np.abs(np.abs(computed) - measured).sum() / np.sum(measured)


def delft(data, cross_flow=True, froudes=None, **theory):
    """Mean RMSE in heave and pitch over its speeds."""
    hull, errors = ship(data, "delft372_demihull.csv", draught=0.15, spacing=0.7, length=3), []
    loaded = Loaded(kg=0.34, kyy=0.782, lcg=1.41, cross_flow=cross_flow)
    for froude, runs in pd.read_csv(data / "seakeeping" / "delft372_delft_head_seas.csv").groupby("Fn"):
        if froudes is None or froude in froudes:
            found = raos(hull, loaded, runs.lambda_L, froude, **theory)
            errors.append(
                [
                    np.sqrt(np.nanmean((np.abs(found[name]) - runs[column]) ** 2))
                    for name, column in (("heave", "heave_per_wave"), ("pitch", "pitch_per_slope"))
                ]
            )
    return np.mean(errors, axis=0)


def wigley_at(data, froude, cross_flow=True, **theory):
    """TD in heave and pitch. Journée's pitch is per 2π z / L."""
    runs = (
        pd.read_csv(data / "rao" / "wigley3_forward_motions.csv")
        .query(f"Fn == {froude}")
        .dropna(subset=["heave", "pitch"])
    )
    found = raos(wigley_iii(), replace(WIGLEY, kg=0.17, cross_flow=cross_flow), runs.lambda_L, froude, **theory)
    return td(found["heave"], runs.heave), td(found["pitch"] / runs.lambda_L, runs.pitch)


def _of_observations(hull, loaded, runs, froude, theory):
    return tuple(
        td(raos(hull, loaded, own.lambda_L, froude, **theory)[name], own.observed)
        for name in ("heave", "pitch")
        if len(own := runs[runs.quantity == name])
    )


def s175(data, cross_flow=True, **theory):
    runs = pd.read_csv(data / "rao" / "s175_fn0275_observations.csv").query("heading_deg == 180")
    runs = runs.assign(lambda_L=2 * np.pi / runs.omega_sqrt_L_g**2)
    return _of_observations(
        ship(data, "s175.mgf", draught=9.5), replace(S175, cross_flow=cross_flow), runs, 0.275, theory
    )


def kvlcc2(data, cross_flow=True, **theory):
    runs = pd.read_csv(data / "seakeeping" / "kvlcc2_head_seas_15.5kn.csv")
    hull = ship(data, "kvlcc2_half_dirty.stl", draught=20.8, length=320)
    theory |= {"sinkage": 0, "running_trim": 0}  # its computed attitude does not converge
    return _of_observations(hull, Loaded(kg=18.6, kxx=23.2, kyy=80, cross_flow=cross_flow), runs, 0.142, theory)


THESIS = {
    "no interaction": {"cross_flow": False, "interaction": "none", "end_terms": False},
    "with end terms": {"cross_flow": False, "interaction": "none"},
    "2-D interaction": {"cross_flow": False},
    "and cross-flow": {},
}

if __name__ == "__main__":
    folder = Path(os.environ["BASINLAB_REFERENCE_DATA"])
    ways = ({"method": "strip", "cross_flow": False}, {"method": "strip"}, {"method": "2.5d"})
    hulls = {
        f"Wigley III, Fn {each}": lambda data, each=each, **way: wigley_at(data, each, **way)
        for each in (0.2, 0.3, 0.4)
    }
    for title, score in (hulls | {"S175, Fn 0.275": s175, "KVLCC2, Fn 0.142": kvlcc2}).items():
        print(
            f"| {title} |", " | ".join("{:.1f} / {:.1f}".format(*score(folder, **way)) for way in ways), "|", flush=True
        )
    catamaran = {name: {"method": "strip", **way} for name, way in THESIS.items()} | {
        "2.5-D": {},
        "2.5-D, doubled grid": {"fineness": 2},
    }
    for title, way in catamaran.items():
        print("| Delft 372, {} | {:.3f} / {:.3f} |".format(title, *delft(folder, **way)), flush=True)
