"""From each older format to the next. They work on the JSON, and know nothing of today's classes."""

from collections.abc import Callable
from typing import Any

Json = dict[str, Any]


def _to_2(old: Json) -> Json:
    """Format 1 had one pool, and a condition for each run that was an ensemble unless most of it decayed."""
    pooled: dict[int, list[int]] = {}
    for key, release in old.get("pool", []):
        pooled.setdefault(key, []).append(release)
    names = {run["key"]: run["ensemble"]["condition"] for run in old.get("runs", [])}
    pool_name = _pool_name(names, pooled)
    cut_offs = old.get("cut_offs", [])
    conditions = [
        {
            "name": name,
            "statistics": True,
            "leads": name == pool_name,
            "cut_offs": [{"channel": channel, "seconds": seconds} for own, channel, seconds in cut_offs if own == name],
        }
        for name in dict.fromkeys([*names.values(), *[pool_name] * bool(pooled)])
    ]
    runs = [_run_to_2(run, pooled.get(run["key"]), pool_name) for run in old.get("runs", [])]
    kept = {key: value for key, value in old.items() if key not in ("pool", "cut_offs")}
    return kept | {"runs": runs, "conditions": conditions}


def _pool_name(names: dict[int, str], pooled: dict[int, list[int]]) -> str:
    """That of its condition, if it was a whole one."""
    own = {names[key] for key in pooled if key in names}
    if len(own) == 1 and all(key in pooled for key, name in names.items() if name in own):
        return own.pop()
    return next(name for n in range(len(names) + 1) if (name := f"Pool {n + 1}" if n else "Pool") not in names.values())


def _run_to_2(old: Json, releases: list[int] | None, pool_name: str) -> Json:
    place, decay = old["ensemble"], old.get("decay", {})
    is_pointed_at = decay.get("start") is not None or decay.get("end") is not None
    facts = {
        "kind": "decay" if releases or is_pointed_at else None,
        "speed": decay.get("speed"),
        "loading": decay.get("loading") or None,
    }
    return {
        "key": old["key"],
        "data": old["data"],
        "facts": facts,
        "condition": pool_name if releases else place["condition"],
        "included": bool(releases) or place.get("included", True),  # the tick was for ensembles alone
        "start": place.get("start"),
        "end": place.get("end"),
        "decay": decay,
        "releases": [{"index": index, "settings": settings} for index, settings in old.get("releases", [])],
        "pooled": releases,
    }


def _to_3(old: Json) -> Json:
    """Format 3 only adds keys, whose defaults leave the pairing, the responses and the normalisation automatic."""
    return old


MIGRATIONS: dict[int, Callable[[Json], Json]] = {1: _to_2, 2: _to_3}


def migrated(project: Json, version: int) -> Json:
    while version in MIGRATIONS:
        project, version = MIGRATIONS[version](project), version + 1
    return project
