"""Writing reports, beside the analyses that they tell of: python -m tests.benchmarks.reports"""

import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from analysis.core.conventions import MOTIONS
from analysis.core.curve import Curve, RaoFile
from analysis.core.particulars import Particulars
from analysis.project.evaluation.running import analyse_project
from analysis.project.model import Project, Raos
from analysis.project.reporting import project_document
from analysis.report.export import write_report
from tests.benchmarks.measure import best_time, report
from tests.benchmarks.programme import results_of, write_programme


def many_cases(speeds=24):
    """An experiment and three codes, in six motions at twelve headings for each speed."""
    random, curves = np.random.default_rng(0), []
    for speed, heading, motion, code in product(range(speeds), range(15, 181, 15), MOTIONS, range(4)):
        omega = np.linspace(0.3, 1.5, 40 if code else 12)
        amplitude = (1 + 0.05 * code) / np.hypot(1 - omega**2, 0.5 * omega) * random.normal(1, 0.01, len(omega))
        curves.append(
            Curve(
                source=f"Code {code}" if code else "Experiment",
                measured=not code,
                response=motion,
                unit="m/m" if motion in MOTIONS[:3] else "deg/m",
                heading=float(heading),
                speed=float(speed),
                abscissa="omega",
                x=omega,
                amplitude=amplitude,
            )
        )
    raos = Raos(RaoFile(name="cases", curves=tuple(curves), simulated=True))
    return Project(particulars=Particulars(length=100)).opened(raos)


def compare(what, analyse, folder, target):
    kept = []
    analysis = best_time(lambda: kept.append(analyse()), 1)
    for kind, path in (("PDF", Path(folder, "report.pdf")), ("Workbook", Path(folder, "report.xlsx"))):
        writing = best_time(lambda path=path: write_report(path, project_document(kept[0])), 1)
        report(f"{kind} of {what}", writing / analysis, target)


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_programme(programme := Path(folder, "programme"))
        compare("that programme, over its analysis", lambda: results_of(programme), folder, "≤ 4, aiming at 2")
        project = many_cases()
        compare("a benchmark of 1,728 cases, over its scoring", lambda: analyse_project(project), folder, "< 10")


if __name__ == "__main__":
    main()
