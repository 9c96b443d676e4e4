"""A table of scores: a row for each code in each case, with its measures and the case's variables."""

import re

from analysis.core.curve import Score, ScoreFile
from analysis.core.errors import InputError
from analysis.readers.raos.sheets.labels import response_named
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import as_text

MEASURES = ("fime", "r_squared", "r_squared_conventional", "td_mean", "td_experiment", "rmse")
_ALIASES = {
    "code": "source",
    "method": "source",
    "quantity": "response",
    "motion": "response",
    "r2": "r_squared",
    "r²": "r_squared",
}
_NEVER_NEGATIVE = ("fime", "td_mean", "td_experiment", "rmse")
_SUMMARY = re.compile(r"(?:totals?|sum|mean|average|median|std|m(?:ax|in)(?:imum)?):?", re.I)
_LABELS = {"case", "id", "no", "run", "points", "source", "response", "station"}


def column_name(text: str) -> str:
    name = re.sub(r"[\s-]+", "_", re.sub(r"\s*[\[(][^\[(]*[\])]$", "", text.strip()).lower())
    return _ALIASES.get(name, name)


def header_row(sheet: Sheet, metric: str | None = None) -> int | None:
    wanted = {column_name(metric)} if metric else set(MEASURES)
    rows = ({column_name(as_text(cell)) for cell in cells} for cells in sheet.rows[:50])
    return next((row for row, names in enumerate(rows) if "source" in names and names & wanted), None)


def read_scores(sheet: Sheet, name: str, metric: str | None = None) -> ScoreFile:
    """`metric` names a column of scores that is none of the usual measures."""
    top = header_row(sheet, metric)
    if top is None:
        wanted = f'"{metric}"' if metric else f"one of {', '.join(MEASURES)} or another that you name (--metric)"
        raise InputError(f"no row of headers has both a column source and {wanted}.", name)
    names = [column_name(as_text(cell)) for cell in sheet.rows[top]]
    measures = {*MEASURES, column_name(metric or "")}
    body = [row for row in range(top + 1, len(sheet.rows)) if sheet.line(row)]
    numeric = [
        column
        for column, title in enumerate(names)
        if title and title not in _LABELS
        if title in measures or sum(isinstance(sheet.rows[row][column], float) for row in body) > len(body) / 2
    ]
    scores, warnings = [], []
    above: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for row in body:
        cells = sheet.rows[row]
        texts = dict(zip(names, map(as_text, cells), strict=True))
        if _SUMMARY.fullmatch(next(filter(None, texts.values()), "")):
            warnings.append(f"{sheet.place(row, 0)} sums up the rows above, and is left out.")
            continue
        for key in texts.keys() & {"source", "response"}:  # written once for their rows, as in merged cells
            texts[key] = above[key] = spellings.setdefault(texts[key].casefold(), texts[key]) or above.get(key, "")
        values = {names[c]: value for c in numeric if isinstance(value := cells[c], float)}
        warnings += [
            f'{sheet.place(row, c)}: "{cells[c]}" is not a number, and is left out.'
            for c in numeric
            if cells[c] != "" and names[c] not in values
        ]
        for key in [key for key in values if key in _NEVER_NEGATIVE and values[key] < 0]:
            warnings.append(f"{sheet.place(row, names.index(key))}: {values.pop(key):g} is no {key}, and is left out.")
        if not texts["source"]:
            warnings.append(f"{sheet.place(row, names.index('source'))}: there is no source, so that row is left out.")
            continue
        response = " ".join(filter(None, (response_named(texts.get("response") or "response"), texts.get("station"))))
        own = {key: value for key, value in values.items() if key in measures}
        scores.append(
            Score(response, texts["source"], own, {key: value for key, value in values.items() if key not in own})
        )
    if not any(score.measures for score in scores):
        raise InputError("there are no scores under the headers.", name, sheet.place(top, 0))
    credits = tuple(text for row in range(top) if (text := sheet.line(row).lstrip("# ")))
    return ScoreFile(name=name, scores=tuple(scores), assumptions=credits, warnings=(*sheet.warnings, *warnings))
