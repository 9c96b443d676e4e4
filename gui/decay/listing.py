"""The decay conditions and their runs, as the lines of a list."""

from collections.abc import Iterator
from dataclasses import dataclass

from analysis.core.errors import Failure
from analysis.core.wording import count
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.project.evaluation.results import Results
from analysis.project.model import Run
from analysis.report.full_scale import converted
from gui.widgets.display import display
from gui.widgets.run_list import Entry


@dataclass(frozen=True)
class Place:
    """One release of a run."""

    run: int
    release: int = 0


def _in_brief(result: Damped) -> str:
    first, (_, in_time) = result.damping_at[0], converted("s", display.scaling)
    amplitude = first.amplitude * converted(result.unit, display.scaling)[1]
    ratio = f" · ζ {first.ratio.parts()[0]} at {amplitude:g} {result.unit}" if first.ratio else ""
    return f"{result.period.scaled(in_time).parts()[0]} s{ratio}"


def entries(results: Results) -> Iterator[Entry]:
    for condition in results.programme.conditions:
        if runs := [entry.run for entry in condition.entries if entry.facts.kind == "decay"]:
            pool = results.pools.get(condition.name)
            state = f"{count(len(pool.runs), 'run')} · {_in_brief(pool)}" if isinstance(pool, Pooled) else "not pooled"
            yield Entry(
                condition.name, condition.name, state, "error" if isinstance(pool, Failure) else "quiet", heading=True
            )
            for run in runs:
                yield from _of_run(run, results, pool if isinstance(pool, Pooled) else None)


def _of_run(run: Run, results: Results, pool: Pooled | None) -> Iterator[Entry]:
    if run.key not in results.decays:
        yield Entry(Place(run.key), run.name, "waiting…")
    for index, outcome in enumerate(results.decays.get(run.key, ())):
        place = Place(run.key, index)
        if isinstance(outcome, Failure):
            yield Entry(place, outcome.source, "no decay found", "error")
        elif not run.included:
            yield Entry(place, outcome.title, "ticked out")
        elif pool and any(each.title == outcome.title for each in pool.left_out):
            yield Entry(place, outcome.title, f"not pooled · {_in_brief(outcome)}", "error")
        else:
            is_odd = pool is not None and outcome.title in pool.disagreeing
            yield Entry(
                place,
                outcome.title,
                _in_brief(outcome),
                "error" if is_odd else "warning" if outcome.warnings else "quiet",
            )
