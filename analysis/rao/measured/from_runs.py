"""RAOs from runs in waves, regular or irregular."""

from collections.abc import Callable, Sequence
from functools import partial

from analysis.core.errors import InputError, explain
from analysis.core.record import Record
from analysis.rao.measured import irregular, regular
from analysis.rao.measured.runs import Gathered, RaoSettings, in_si, wave_channel
from analysis.stats.harmonic import dominant_frequency

REGULAR = 0.8  # of the wave's variance, close to one frequency


def raos_from_runs(
    records: Sequence[Record], wave_records: Sequence[Record], settings: RaoSettings, depth: float | None
) -> Gathered:
    """`wave_records` are runs without the model, each serving the regular runs of its frequency. `depth` is in m."""
    found = Gathered()
    calibrations: list[regular.Incident] = []
    in_seas: list[Record] = []

    def attempt(name: str, work: Callable[[], object]) -> None:
        try:
            work()
        except InputError as error:
            found.problems.append(error if error.source else error.within(name))
        except Exception as error:
            found.problems.append(InputError(explain(error), name))

    def analyse(record: Record) -> None:
        if wave_records and settings.kind == "irregular":
            raise InputError("a run in irregular waves needs its wave in the same record, and takes no wave record.")
        if not wave_records and _is_irregular(record, settings):
            in_seas.append(record)
        else:
            regular.analyse_run(record, calibrations, settings, depth, found)

    for record in wave_records:
        attempt(
            record.name, partial(lambda each: calibrations.append(regular.calibrate(each, settings, found)), record)
        )
    for record in records if calibrations or not wave_records else ():
        attempt(record.name, partial(analyse, record))
    found.points = regular.with_repeats(found.points, settings.confidence)
    if in_seas:
        attempt(in_seas[0].name, partial(irregular.analyse_runs, in_seas, settings, depth, found))
    found.assumptions += [
        "The wave is from a run without the model, so there are no phases."
        if wave_records
        else "The wave is from the same record. Phases are leads on the wave at its probe, not at the model.",
        "The measured frequency is that of encounter." if settings.speed else "The model is taken as having no speed.",
    ]
    found.warnings, found.assumptions = list(dict.fromkeys(found.warnings)), list(dict.fromkeys(found.assumptions))
    return found


def _is_irregular(record: Record, settings: RaoSettings) -> bool:
    if settings.kind != "auto":
        return settings.kind == "irregular"
    wave = in_si(wave_channel(record, settings.wave), record, settings.window(record.name), [], is_wave=True)
    return dominant_frequency(*wave[:2])[1] < REGULAR
