"""The RAOs of each condition in waves, which together are the benchmark's experiment."""

from analysis.core.roles import role_of
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings


def add_raos(results: Results, memo: Memo, is_settled: bool) -> None:
    project, programme = results.project, results.programme
    waves = tuple(
        r for c in programme.conditions if c.kind == "calibration" for e, r in results.usable(c) if e.is_regular
    )
    for condition in (each for each in programme.conditions if each.kind in ("regular", "irregular")):
        records = tuple(record for _, record in results.usable(condition))
        own = waves if condition.kind == "regular" else ()
        if not records or not (own or any(role_of(channel) == "wave" for channel in records[0].channels)):
            continue
        facts = condition.facts
        settings = RaoSettings(kind=condition.kind, heading=facts.heading, speed=facts.speed, wave=project.waves.wave)
        arguments = records, own, settings, project.particulars.depth
        if found := memo.ask(
            ("raos", condition.name), f"RAOs of {condition.name}", raos_from_runs, *arguments, ready=is_settled
        ):
            results.raos[condition.name] = found
