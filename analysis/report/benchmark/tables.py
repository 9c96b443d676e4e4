"""Tables of a benchmark and of an error study."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.benchmark.result import MEAN, ONE_FACTOR, BenchmarkResult, Case, average
from analysis.benchmark.study import Study
from analysis.core.conventions import ABSCISSAE
from analysis.core.curve import Curve, ScoreFile
from analysis.report.table import Column, Table, Value

MEASURES = {
    "fime": Column("FIME", tip="The factor a in X = a H. Above 1, the code underestimates.", decimals=2),
    "r_squared": Column("R²", tip="As published. Below 0.9, one factor does not describe the error.", decimals=2),
    "td_experiment": Column("TD experiment", "%", "Total difference from the experiment", decimals=2),
    "td_mean": Column("TD mean", "%", "Total difference from the mean of the codes", decimals=2),
    "rmse": Column("RMSE", tip="Root mean square error, in the unit of the RAO", digits=3, power=1),
    "r_squared_conventional": Column("Conventional R²", tip="Over the spread of the measurements", decimals=2),
    "phase_error": Column("Phase error", "deg", "Mean size of the difference, weighted by amplitude", decimals=1),
    "within_uncertainty": Column("Share within uncertainty", tip="Of the points that have an uncertainty", decimals=2),
}
SYMBOLS = {column.heading: column.tip for column in MEASURES.values()}
GRADES_NOTE = (
    "Blue, yellow, orange: FIME within 0.1, within 0.2 or further from 1; TD under 10, under 20 or more per cent; "
    "R² over 0.95, over 0.9 or less; phase within 10, 20 or more degrees; 80, 50 or fewer per cent within the "
    "uncertainty."
)


def grade(measure: str, value: float | None) -> str | None:
    if value is None or measure == "rmse":
        return None
    badness, fair, poor = {
        "fime": (abs(value - 1), 0.1, 0.2),
        "r_squared": (-value, -0.95, -ONE_FACTOR),
        "r_squared_conventional": (-value, -0.95, -ONE_FACTOR),
        "within_uncertainty": (-value, -0.8, -0.5),
    }.get(measure, (value, 10, 20))
    return "good" if badness <= fair else "fair" if badness <= poor else "poor"


def _heading(heading: float | None) -> str:
    return "any heading" if heading is None else f"{heading:g}°"


def _sources(result: BenchmarkResult, cases: Sequence[Case]) -> list[str]:
    scored = {row.source for case in cases for row in case.rows}
    return [source for source in (*result.sources, MEAN) if source in scored]


def curves_table(curves: Sequence[Curve], title: str) -> Table:
    titles = ("Source", "Kind", "Response", "Heading", "Condition", "Points", "Abscissa", "Unit", "Also")
    rows = tuple(
        (
            c.source,
            "measured" if c.measured else "computed",
            c.subject,
            None if c.heading is None else f"{c.standardised().heading:g}°",
            c.condition or None,
            len(c.x),
            ABSCISSAE[c.abscissa],
            c.unit or "not stated",
            ", ".join(name for name in ("phase", "uncertainty") if getattr(c, name) is not None),
        )
        for c in curves
    )
    return Table(title, tuple(map(Column, titles)), rows).compact()


def imported_scores_table(file: ScoreFile) -> Table:
    names = list(dict.fromkeys(name for score in file.scores for name in (*score.measures, *score.variables)))
    rows = tuple((s.response, s.source, *map((s.measures | s.variables).get, names)) for s in file.scores)
    return Table(file.name, (Column("Response"), Column("Source"), *(Column(name, digits=3) for name in names)), rows)


def scores_table(result: BenchmarkResult) -> Table:
    """Every measure of every code in every case."""
    names = list(MEASURES)
    columns = (*map(Column, ("Case", "Unit", "Source", "Points")), *MEASURES.values())
    scored = [(case, row) for case in result.cases for row in case.rows]
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (case.lead.case, case.lead.unit or None, row.source, row.points, row.fime, *map(row.measures.get, names[1:]))
        for case, row in scored
    )
    grades = {
        (r, 4 + c): g
        for r, (_, row) in enumerate(scored)
        for c, n in enumerate(names)
        if (g := grade(n, row.measures.get(n)))
    }
    is_fixed = any(case.lead.scale != "model" for case in result.cases)
    return Table("Scores", columns, rows, "", grades, is_fixed=is_fixed).compact()


def matrix_table(result: BenchmarkResult, measure: str) -> Table:
    """One measure: a row for each scored case, in order, and a column for each code."""
    cases = result.scored
    sources = _sources(result, cases)
    values = [
        [row.measures.get(measure) if (row := case.row(source)) else None for source in sources] for case in cases
    ]
    columns = (Column("Case"), *(replace(MEASURES[measure], title=source, unit="") for source in sources))
    rows: tuple[tuple[Value, ...], ...] = tuple((case.lead.case, *own) for case, own in zip(cases, values, strict=True))
    grades = {
        (r, c + 1): g for r, own in enumerate(values) for c, value in enumerate(own) if (g := grade(measure, value))
    }
    note = "In the unit of each RAO, at the scale of the files." if measure == "rmse" else GRADES_NOTE
    return Table(MEASURES[measure].heading, columns, rows, note, grades)


def case_table(case: Case, source: str) -> Table | None:
    row = case.row(source)
    if row is None:
        return None
    held = [name for name in MEASURES if name in row.measures and name != "fime"]
    rows: tuple[tuple[Value, ...], ...] = tuple((MEASURES[n].heading, MEASURES[n].text(row.measures[n])) for n in held)
    grades = {(index, 1): g for index, name in enumerate(held) if (g := grade(name, row.measures[name]))}
    return Table(
        "Other measures" if row.fime else f"{source}, {case.lead.case}",
        (Column("Measure"), Column("Value")),
        rows,
        "",
        grades,
    )


def model_error_table(result: BenchmarkResult) -> Table:
    terms = [Column(name, group=model) for model, names in (("Linear", "ab"), ("Quadratic", "abc")) for name in names]
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (case.lead.case, row.source, ABSCISSAE[case.abscissa], *row.linear, *(row.quadratic or (None, None, None)))
        for case in result.cases
        for row in case.rows
        if row.linear
    )
    columns = (Column("Case"), Column("Source"), Column("w"), *terms)
    return Table("Frequency-dependent model error", columns, rows, "X = (a + b w + c w²) H.").compact()


def paper_tables(result: BenchmarkResult, per_table: int = 2) -> list[Table]:
    """As Abdelwahab et al.'s table 3: measures by heading down, codes by response across, and the code average
    index.
    """
    tables = []
    groups = result.over_headings()
    for condition, station in dict.fromkeys((cases[0].lead.condition, cases[0].lead.station) for cases in groups):
        own = [cases for cases in groups if (cases[0].lead.condition, cases[0].lead.station) == (condition, station)]
        for start in range(0, len(own), per_table):
            tables.append(_paper_table(result, own[start : start + per_table], condition))
    return tables


def _paper_table(result: BenchmarkResult, responses: list[list[Case]], condition: str) -> Table:
    cases = [case for each in responses for case in each]
    pairs = [(source, each) for source in _sources(result, cases) for each in responses]
    headings = sorted({case.lead.heading for case in cases}, key=lambda heading: heading or 0)
    blocks = [(_heading(heading), [heading]) for heading in headings] + [("Code average index", headings)] * (
        len(headings) > 1
    )
    rows: list[tuple[Value, ...]] = []
    grades: dict[tuple[int, int], str] = {}
    for title, wanted in blocks:
        held = ([row for c in each if c.lead.heading in wanted and (row := c.row(source))] for source, each in pairs)
        scores = [average(own) if own else {} for own in held]
        for index, name in enumerate(n for n in list(MEASURES)[:4] if any(n in each for each in scores)):
            grades |= {(len(rows), c + 2): g for c, each in enumerate(scores) if (g := grade(name, each.get(name)))}
            rows.append((MEASURES[name].heading, "" if index else title, *(each.get(name) for each in scores)))
    columns = (
        Column("Measure"),
        Column("Heading"),
        *(Column(each[0].lead.response, decimals=2, group=s) for s, each in pairs),
    )
    title = ", ".join(filter(None, (" and ".join(each[0].lead.subject for each in responses), condition)))
    return Table(title[:1].upper() + title[1:], columns, tuple(rows), "", grades)


def best_tables(result: BenchmarkResult) -> list[Table]:
    """As their table 13: one for each speed."""

    def verdict(case: Case | None) -> str | None:
        if case is None or case.best is None:
            return None
        return "none" if case.best.source is None else case.best.source + ("" if case.best.distinguishable else " *")

    tables = []
    groups = [cases for cases in result.over_headings() if any(case.best for case in cases)]
    for condition in dict.fromkeys(cases[0].lead.condition for cases in groups):
        own = [cases for cases in groups if cases[0].lead.condition == condition]
        headings = sorted({case.lead.heading for cases in own for case in cases}, key=lambda heading: heading or 0)
        rows = tuple(
            (
                lead.response,
                lead.station or None,
                *(verdict(next((c for c in cases if c.lead.heading == h), None)) for h in headings),
            )
            for cases in own
            if (lead := cases[0].lead)
        )
        columns = (Column("Response"), Column("Location"), *(Column(_heading(heading)) for heading in headings))
        note = "The least TD and the FIME nearest 1; none where they disagree. * Not shown to be better than the next."
        tables.append(Table(", ".join(filter(None, ("Best code", condition))), columns, rows, note).compact())
    return tables


def best_text(case: Case) -> str:
    best = case.best
    if best is None:
        return ""
    opening = f"{best.least_difference} has the least TD" + ("" if best.source else ", though not the FIME nearest 1")
    if best.lead is None:
        return f"{opening}. There are too few frequencies to tell it from {best.runner_up}."
    outcome = "a real difference" if best.distinguishable else "which chance could explain"
    return f"{opening}. It leads {best.runner_up} by {best.lead} points, {outcome}."


def metric_title(metric: str) -> str:
    return MEASURES[metric].heading if metric in MEASURES else metric


def study_tables(study: Study) -> list[Table]:
    """Mean and deviation as in Oliveira's table 6.4, then correlations as in his tables 7.2 to 7.4."""
    responses = list(dict.fromkeys(each.response for each in study.summary))
    sources = list(dict.fromkeys(each.source for each in study.summary))
    summaries = {(each.response, each.source): each for each in study.summary}
    fields = (("mean", "mean"), ("deviation", "std"), ("cases", "count"))
    columns = (Column("Source"), *(Column(title, digits=3, group=r) for r in responses for title, _ in fields))
    rows = tuple(
        (s, *(getattr(summaries.get((r, s)), field, None) for r in responses for _, field in fields)) for s in sources
    )
    tables = [Table(f"{metric_title(study.metric)} across cases", columns, rows)]
    for response in responses:
        found = {(c.variable, c.source): c.r for c in study.correlations if c.response == response}
        rows = tuple(
            (v, *(found.get((v, s)) for s in sources)) for v in dict.fromkeys(variable for variable, _ in found)
        )
        columns = (
            Column("Variable"),
            *(Column(source, tip="Pearson's r, with Fisher's interval") for source in sources),
        )
        tables += (
            [Table(f"Correlation with {metric_title(study.metric)}: {response}", columns, rows).compact()]
            if rows
            else []
        )
    return tables


def corrections_table(study: Study) -> Table | None:
    axis = ABSCISSAE[study.abscissa]
    columns = (*map(Column, ("Response", "Source", "Froude number", axis, "Points")), Column("Factor X / H"))
    rows = tuple(
        (
            c.response,
            c.source,
            c.froude and "{:g} to {:g}".format(*c.froude),
            "{:g} to {:g}".format(*c.frequency),
            c.count,
            c.factor,
        )
        for c in study.corrections
    )
    return Table("Model correction factors", columns, rows).compact() if rows else None
