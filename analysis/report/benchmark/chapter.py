"""The chapters on a benchmark and on an error study."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.benchmark.result import MEAN, BenchmarkResult
from analysis.benchmark.study import Study
from analysis.core.curve import RaoFile, ScoreFile
from analysis.core.errors import Failure
from analysis.core.wording import listing, percent
from analysis.report.benchmark import figures, tables
from analysis.report.document import Block, Notes, Part, Sheet, Text, in_rows
from analysis.report.figure import Figure
from analysis.report.programme.provenance import describe
from analysis.report.table import Column, Table, Value

METHOD = (
    "Codes are scored as by Abdelwahab et al. X is measured and H computed, at the measured frequencies. "
    "FIME is the factor a "
    "in X = a H: above 1, the code underestimates. TD is the sum of the absolute differences, in per cent of "
    "the measured sum."
)
MOST_CHARTED = 36  # cases


def _closest(result: BenchmarkResult) -> Table:
    """The code with the least TD in each case."""
    rows: list[tuple[Value, ...]] = []
    for case in result.scored:
        own = min(
            (row for row in case.rows if row.source != MEAN),
            key=lambda row: row.measures.get("td_experiment", row.measures.get("td_mean", 0)),
        )
        ahead = "" if not case.best else "yes" if case.best.distinguishable else "not shown"
        rows.append(
            (
                case.lead.case,
                own.source,
                own.fime,
                own.measures.get("td_experiment", own.measures.get("td_mean")),
                ahead,
            )
        )
    columns = (
        Column("Case"),
        Column("Closest code"),
        Column("FIME"),
        Column("TD", "%", decimals=1),
        Column("Ahead of the next"),
    )
    return Table("The closest code in each case", columns, tuple(rows), is_fixed=True).compact()


def _headed(figure: Figure) -> Figure:
    return figure.titled(figure.title[:1].upper() + figure.title[1:])


def benchmark_part(result: BenchmarkResult, files: Sequence[RaoFile], failures: Sequence[Failure] = ()) -> Part:
    if not result.scored:
        return Part()
    charted, lead, is_large = result.scored[:MOST_CHARTED], _closest(result), len(result.scored) > MOST_CHARTED
    against = (
        f"The codes are scored against {listing(result.references)}."
        if result.references
        else "There is no experiment."
    )
    brevity = (
        f" Of the {len(result.scored):,} cases, the first {MOST_CHARTED} are charted; the workbook has the "
        "scores of all." * is_large
    )
    excluded = tuple(f"{place}: excluded by the analyst." for place in result.settings.excluded)
    few = replace(result, cases=tuple(charted))
    chapter: tuple[Block, ...] = (
        Text(against + brevity),
        lead,
        *in_rows([_headed(figures.rao_figure(result, case)) for case in charted], 3 if len(charted) > 4 else 2),
        *tables.paper_tables(few) * (len(result.sources) > 1),
        Notes("Excluded", excluded),
        Notes(
            "Notes",
            (
                *(each.reason for each in failures),
                *result.warnings,
                *(f"{file.name}: {text}" for file in files if file.path for text in file.warnings),
            ),
            15,
        ),
        Notes("Assumptions", result.assumptions, 10),
    )
    phases = in_rows([_headed(figures.phase_figure(result, case)) for case in charted], 3)
    sheets = (
        Sheet("Benchmark", "Codes against the experiment", chapter, "chapter"),
        Sheet(
            "Scores",
            "Every score",
            (
                tables.scores_table(result),
                *tables.best_tables(few),
                tables.model_error_table(result) if result.references else None,
                *phases,
            ),
            "data",
        ),
    )
    method = f"{METHOD} The intervals are at {percent(result.settings.confidence)}. {tables.GRADES_NOTE}"
    inputs = tuple((file, describe(result.settings, "excluded")) for file in files if file.sha256)
    return Part((lead,), tuple(result.problems), sheets, (method,), inputs)


def study_part(study: Study, files: Sequence[ScoreFile | RaoFile], name: str = "Study") -> Part:
    """That of a benchmark's own scores is a detail of it."""
    responses = list(dict.fromkeys(each.response for each in study.summary))[:6]
    variables = [each.variable for each in study.correlations]
    variable = "froude" if "froude" in variables else next(iter(variables), "")
    tabled, made = [file for file in files if isinstance(file, ScoreFile)], tables.study_tables(study)
    credits = tuple(text for file in tabled for text in file.assumptions)
    blocks: tuple[Block | None, ...] = (
        *made,
        *in_rows([figures.correlation_figure(study, response, variable) for response in responses], 3),
        *in_rows([figure for response in responses for figure in figures.correction_figures(study, response)][:12], 3),
        Notes("Notes", (*study.warnings, *(text for file in tabled for text in file.warnings))),
        Notes("Source of the scores", credits),
        tables.corrections_table(study),
    )
    sheet = Sheet(name, "Error study", blocks, "chapter" if tabled else "data")
    return Part(
        tuple(made[:1]) if tabled else (),
        credits,
        (sheet,),
        (),
        tuple((file, f"metric {study.metric}") for file in tabled),
    )
