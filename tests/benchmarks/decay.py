"""Speed of the decay analysis, and of a campaign: python -m tests.benchmarks.decay

It needs BASINLAB_REFERENCE_DATA, and for one ratio `pip install rolldecay-estimators`.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import scipy

from analysis.decay import analyse_decay
from resources.make_examples import write_record
from resources.simulated_decay import Hull, noise, raw_run
from tests.benchmarks.measure import best_time, report


def plain_fit(time, roll, start):
    """Quadratic damping, cubic restoring and an offset, given the window and a good start for nothing."""

    def residuals(p):
        def motion(_, state):
            angle, speed = state
            return speed, -2 * p[2] * speed - p[3] * abs(speed) * speed - p[4] ** 2 * angle * (1 + p[5] * angle**2)

        return (
            scipy.integrate.solve_ivp(motion, time[[0, -1]], p[:2], t_eval=time, rtol=1e-6, atol=1e-9).y[0]
            + p[6]
            - roll
        )

    return scipy.optimize.least_squares(residuals, start)


def public_fit(time, roll):
    """The fit of rolldecay-estimators, ready to run, or None if it is not installed."""
    try:
        from rolldecayestimators.direct_estimator_cubic import EstimatorQuadratic
        from rolldecayestimators.transformers import CutTransformer, LowpassFilterDerivatorTransformer
    except ImportError:
        return None
    frame = pd.DataFrame({"phi": roll}, index=time)
    for step in (
        LowpassFilterDerivatorTransformer(cutoff=1, minimum_score=0),
        CutTransformer(np.radians(15), np.radians(3.5)),
    ):
        frame = step.fit(frame).transform(frame)
    return lambda: EstimatorQuadratic(fit_method="integration").fit(frame)


def single_run():
    frame = pd.read_csv(Path(os.environ["BASINLAB_REFERENCE_DATA"], "decay", "kvlcc2_model_test_21337.csv"))
    time, roll = frame["time"].to_numpy(), frame["phi"].to_numpy()
    ours = best_time(lambda: analyse_decay(time, roll, "rad"), 9)
    result = analyse_decay(time, roll, "rad")
    inside = time >= result.window[0]
    start = [roll[inside][0], 0, 0.01, 0.1, 2 * np.pi / result.mean_period.value, 0, 0]
    report(
        "Plain scipy fit over the whole of analyse_decay",
        best_time(lambda: plain_fit(time[inside], roll[inside], start), 2) / ours,
        "≥ 10",
    )
    if theirs := public_fit(time, roll):
        report("Fit of rolldecay-estimators over the same", best_time(theirs, 2) / ours, "≥ 12, aiming at 20")


def campaign():
    with tempfile.TemporaryDirectory() as folder:
        for number in range(200):
            random = np.random.default_rng(number)
            time, roll = raw_run(Hull(), random, duration=60)
            columns = {"Time [s]": (time, 2), "Roll [deg]": (roll + noise(random, len(time), 0.02), 3)}
            write_record(Path(folder, f"{number}.csv"), ["Simulated"], columns)
        command = [sys.executable, "main.py", "decay", folder, "--jobs"]
        one, two = (
            best_time(lambda jobs=jobs: subprocess.run([*command, jobs], capture_output=True, check=True), 2)
            for jobs in "12"
        )
        report("Campaign of 200 runs, two cores over one", two / one, "≤ 0.6")


def main():
    if "BASINLAB_REFERENCE_DATA" in os.environ:
        single_run()
    campaign()


if __name__ == "__main__":
    main()
