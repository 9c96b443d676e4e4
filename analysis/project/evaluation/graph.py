"""Every result of a project, each from what it depends on. The window, the commands and the report all ask here."""

from dataclasses import replace

from analysis.benchmark.compare import benchmark
from analysis.benchmark.study import metrics_of, scores_of, study, study_benchmark
from analysis.core.conditioning import Conditioning
from analysis.core.record import Record
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.damping.differences import differences
from analysis.ensemble.prepare import Member
from analysis.project.evaluation import tasks
from analysis.project.evaluation.in_waves import add_raos
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.predicting import add_predictions, add_sea_states
from analysis.project.evaluation.results import Results
from analysis.project.model import Project
from analysis.project.programme.channel_map import map_for
from analysis.project.programme.conditions import Condition, Entry, programme_of
from analysis.project.programme.logged import Named, read_logs
from analysis.project.programme.recognition import Recognition
from analysis.project.workers import is_small


def evaluate(project: Project, memo: Memo) -> Results:
    """What is known so far. It computes nothing slow: that is left in `memo.pending`."""
    memo.begin()
    results = Results(project=project, stale=memo.stale)
    _add_programme(results, memo)
    # Until every run is recognised, any condition may yet gain one.
    is_settled = not memo.stale
    _add_decays(results, memo, is_settled)
    _add_ensembles(results, memo, is_settled)
    add_raos(results, memo, is_settled)
    add_predictions(results, memo)
    _add_benchmark(results, memo)
    add_sea_states(results, memo)
    memo.end()
    return results


def _add_programme(results: Results, memo: Memo) -> None:
    project, recognised, untouched = results.project, dict[int, Recognition](), Conditioning()
    for run in project.runs:
        raw, key, pointer = run.data.raw, run.key, tasks.Pointer.of(run.decay)
        rules = map_for(raw, project.channel_maps).rules if project.channel_maps else ()
        record = (
            memo.ask(
                ("record", key),
                f"Preparing {raw.name}",
                tasks.prepared,
                run.data,
                rules,
                project.derived,
                portable=is_small(raw),
            )
            if rules or project.derived or run.data.conditioning != untouched
            else raw
        )
        if record is not None:
            results.records[key] = record
        usable, ready = record if isinstance(record, Record) else raw, ("record", key) not in memo.stale
        label = f"Recognising {raw.name}"
        if seen := memo.ask(
            ("kind", key), label, tasks.recognised, usable, pointer, ready=ready, portable=is_small(raw)
        ):
            recognised[key] = seen
    named = tuple(Named(run.key, run.name, run.data.raw.path) for run in project.runs if project.logs)
    logged = memo.now(("log",), read_logs, project.logs, named, project.particulars)
    results.programme = memo.now(
        ("programme",), programme_of, project.runs, recognised, logged, project.loadings, project.particulars
    )


def _add_decay(results: Results, memo: Memo, entry: Entry) -> None:
    run, facts = entry.run, entry.facts
    if isinstance(record := results.records.get(run.key), Record):
        # A speed channel is read over each release's own stretch.
        speed = None if entry.origins.get("speed", "").startswith("the channel") else facts.speed
        settings = memo.now(("settings", run.key), _described, run.decay, speed, facts.loading or "")
        loading = results.programme.loading(facts.loading)
        particulars = memo.now(
            ("particulars", loading.name), type(loading).particulars, loading, results.project.particulars
        )
        arguments = record, settings, run.releases, particulars, entry.recognised and entry.recognised.search
        ready = not {("record", run.key), ("kind", run.key)} & memo.stale
        outcomes = memo.ask(
            ("decay", run.key),
            f"Analysing {run.name}",
            tasks.decays_of,
            *arguments,
            ready=ready,
            portable=is_small(record),
        )
        if outcomes:
            results.decays[run.key] = outcomes
    elif record:
        results.decays[run.key] = [record]


def _described(settings: DecaySettings, speed: float | None, loading: str) -> DecaySettings:
    return replace(settings, speed=speed, loading=loading)


def _add_decays(results: Results, memo: Memo, is_settled: bool) -> None:
    for entry in results.programme.of_kind("decay"):
        _add_decay(results, memo, entry)
    for condition in (each for each in results.programme.conditions if each.kind == "decay"):
        members, name = results.members(condition), condition.name
        ready = is_settled and not any(("decay", key) in memo.stale for key in condition.keys)
        if len(members) > 1 and (
            pool := memo.ask(("pool", name), f"Pooling {name}", tasks.pooled, members, name, ready=ready)
        ):
            results.pools[name] = pool
    runs = tuple(each for each in results.included_decays if isinstance(each, DecayResult))
    if len({run.is_simulation for run in runs}) > 1:
        ready, label = is_settled and not any(key[0] == "decay" for key in memo.stale), "Comparing simulation and test"
        results.differences = memo.ask(("differences",), label, differences, runs, ready=ready, portable=False) or []


def is_ensemble(project: Project, condition: Condition) -> bool:
    is_sea = condition.kind in ("irregular", "calibration") and not condition.lead.is_regular
    return is_sea or (condition.kind not in ("decay", "") and project.settings_of(condition.name).statistics)


def _add_ensembles(results: Results, memo: Memo, is_settled: bool) -> None:
    project = results.project
    for condition in (each for each in results.programme.conditions if is_ensemble(project, each)):
        name = condition.name
        members = tuple(Member(record, *entry.sea_window) for entry, record in results.usable(condition))
        facts, own = condition.facts, project.settings_of(name)
        # A probe that moves with the model sees another spectrum, but the same height.
        tp = None if facts.speed else facts.period
        settings = replace(project.ensemble, scale=project.particulars.scale, hs=facts.height, tp=tp, gamma=own.gamma)
        arguments = name, members, settings, own.cut_offs, condition.kind != "calibration"
        portable, label = is_small(*(member.record for member in members)), f"Statistics of {name}"
        if members and (
            found := memo.ask(
                ("ensemble", name), label, tasks.ensemble_of, *arguments, ready=is_settled, portable=portable
            )
        ):
            results.ensembles[name] = found


def _add_benchmark(results: Results, memo: Memo) -> None:
    project = results.project
    # A prediction on its own has nothing to be scored against.
    if project.raos or (results.measured and results.predicted):
        ready = not any(key[0] in ("raos", "kind", "record", "prediction") for key in memo.stale)
        arguments = results.curves, project.benchmark, project.particulars
        results.benchmark = memo.ask(("benchmark",), "Scoring the codes", benchmark, *arguments, ready=ready)
    if (scored := results.benchmark) and scored.scored:
        metric = (
            project.metric
            if project.metric in memo.now(("metrics",), lambda own: metrics_of(scores_of(own)), scored)
            else None
        )
        ready, label = ("benchmark",) not in memo.stale, "Studying the errors"
        results.own_study = memo.ask(
            ("study", "own"), label, study_benchmark, scored, metric, ready=ready, portable=False
        )
    if scores := project.scores:
        metric = project.metric if project.metric in metrics_of(scores) else None
        results.study = memo.ask(
            ("study",), "Studying the errors", study, scores, metric, project.benchmark.confidence, portable=False
        )
