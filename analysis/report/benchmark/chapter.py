"""The sheets of a benchmark and of an error study."""

from collections.abc import Sequence

from analysis.benchmark.result import BenchmarkResult
from analysis.benchmark.study import Study
from analysis.core.curve import RaoFile, ScoreFile
from analysis.core.errors import Failure
from analysis.core.wording import listing, percent
from analysis.report.benchmark import figures, tables
from analysis.report.document import Block, Figures, Notes, Part, Sheet
from analysis.report.figure import Figure
from analysis.report.records import describe, failures_notes, subtitle

METHOD = (
    "X is measured and H computed, at the measured frequencies. FIME is the factor a in X = a H: above 1, the code "
    "underestimates. TD is the sum of the absolute differences, in per cent. The measures follow Abdelwahab et al.",
    tables.GRADES_NOTE,
)


def _in_rows(shown: Sequence[Figure], across: int) -> list[Block]:
    drawn = [figure for figure in shown if figure.drawn]
    return [Figures(tuple(drawn[start : start + across]), across) for start in range(0, len(drawn), across)]


def benchmark_part(result: BenchmarkResult, files: Sequence[RaoFile], failures: Sequence[Failure] = ()) -> Part:
    if not result.scored:
        return Part()
    against = f"against {listing(result.references)}" if result.references else "no experiment"
    line = subtitle(files, against, f"{percent(result.settings.confidence)} confidence intervals")
    summary: tuple[Block, ...] = (
        *tables.best_tables(result),
        *tables.paper_tables(result),
        Notes("Warnings", (*result.warnings, *(f"{file.name}: {text}" for file in files for text in file.warnings))),
        failures_notes(failures),
        Notes("Assumptions", result.assumptions),
        Notes("Method", METHOD),
    )
    leads = Notes(
        "Best code", tuple(f"{case.lead.case}: {text}" for case in result.cases if (text := tables.best_text(case)))
    )
    agreements = [
        figures.agreement_figure(result, case, row.source).titled(f"{case.lead.case}: {row.source}")
        for case in result.scored
        for row in case.rows
        if row.source == (case.best.least_difference if case.best else case.rows[0].source)
    ]
    sheets = [
        Sheet("Benchmark", "Benchmark of seakeeping codes", line, summary),
        Sheet("RAOs", "RAOs", line, tuple(_in_rows([figures.rao_figure(result, case) for case in result.scored], 2))),
        Sheet("Scores", "Every score", line, (tables.scores_table(result), leads)),
    ]
    if result.references:
        blocks = (tables.model_error_table(result), *_in_rows(agreements, 3))
        sheets.append(Sheet("Model error", "Model error, and the closest code against the measurements", line, blocks))
    return Part(tuple(sheets), tuple((file, describe(result.settings)) for file in files))


def study_part(study: Study, files: Sequence[ScoreFile | RaoFile], name: str = "Study") -> Part:
    responses = list(dict.fromkeys(each.response for each in study.summary))
    variables = [each.variable for each in study.correlations]
    variable = "froude" if "froude" in variables else next(iter(variables), "")
    tabled = [file for file in files if isinstance(file, ScoreFile)]
    blocks: tuple[Block | None, ...] = (
        *tables.study_tables(study),
        *_in_rows([figures.correlation_figure(study, response, variable) for response in responses], 3),
        *_in_rows([figure for response in responses for figure in figures.correction_figures(study, response)], 3),
        Notes("Warnings", (*study.warnings, *(text for file in tabled for text in file.warnings))),
        Notes("Source of the scores", tuple(text for file in tabled for text in file.assumptions)),
        tables.corrections_table(study),
    )
    line = subtitle(files, f"{percent(study.confidence)} confidence intervals")
    inputs = tuple((file, (("metric", study.metric),)) for file in tabled)
    return Part((Sheet(name, "Error study", line, tuple(filter(None, blocks))),), inputs)
