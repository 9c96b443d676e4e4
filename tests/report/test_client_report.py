import io
import re
import struct
import zlib
from dataclasses import replace

import openpyxl
import pypdf
import pytest
from openxml_audit import OpenXmlValidator, ValidationSeverity

from analysis.core import Estimate
from analysis.core.particulars import Particulars
from analysis.project.evaluation.running import analyse_project
from analysis.project.loading import load
from analysis.project.model import Project
from analysis.project.reporting import project_document
from analysis.project.storage.file import save_project
from analysis.readers import ImportOptions
from analysis.report.document import Figures
from analysis.report.excel.workbook import sheet_name
from analysis.report.export import write_report
from analysis.report.pdf.typeset import page_count, typeset
from analysis.report.settings import Remark, ReportSettings, logo_from
from analysis.report.table import Table
from resources import EXAMPLE_MODEL, example_files
from tests.benchmarks.reports import many_cases

MARKUP = '#panic("x") *b* _i_ $x$ <l> @r =1+2 \\n'


def png(pixels=b"\0\x80\0\x80", height=2):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 1, height, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b"")


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def cells(sheet):
    return [cell for row in sheet.values for cell in row if cell is not None]


def with_report(results, **settings):
    return replace(results, project=replace(results.project, report=ReportSettings(**settings)))


@pytest.fixture(scope="module")
def results():
    paths = *example_files("programme"), example_files("hulls")[0]
    project = Project(particulars=Particulars(**EXAMPLE_MODEL))
    project = project.all_opened(item for path in paths for item in load(path, ImportOptions()))
    return analyse_project(project.with_run(replace(project.runs[9], included=False, remark="The carriage stopped")))


@pytest.fixture(scope="module")
def written(results, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "logo.png").write_bytes(png())
    settings = {"title": MARKUP, "client": "Верфь Łódź Ναυπηγείο", "logo": logo_from(folder / "logo.png")}
    document = project_document(with_report(results, **settings, remarks=(Remark("decay", MARKUP),)))
    for name in ("report.pdf", "report.xlsx"):
        write_report(folder / name, document)
    return folder / "report.pdf", folder / "report.xlsx"


def test_the_headline_numbers_are_the_same_in_the_json_the_workbook_and_the_pdf(results, written):
    document = results.to_dict()
    numbers = [n for pool in document["decay"]["pools"] for n in (pool["period"], pool["damping_at"][0]["ratio"])]
    numbers += [each["std"] for each in document["ensembles"][1]["channels"] if each["name"] in ("Roll", "Heave")]
    numbers += [each["fime_interval"] for each in document["benchmark"]["rows"]]
    assert len(numbers) == 13
    printed, summary = pages(written[0].read_bytes())[1], cells(openpyxl.load_workbook(written[1])["Summary"])
    for number in numbers:
        assert str(Estimate(number["value"], number["low"], number["high"])) in printed
        assert all(pytest.approx(number[end], rel=1e-12) in summary for end in ("value", "low", "high"))


def test_the_pdf_is_short_in_order_and_speaks_to_a_client(written):
    pdf = written[0].read_bytes()
    texts, reader = pages(pdf), pypdf.PdfReader(written[0])
    assert page_count(pdf) == len(texts) <= 36
    assert "Contents" in texts[2]
    assert all(f"Page {number} of {len(texts)}" in text for number, text in enumerate(texts[1:], 2))
    assert all(f"run_{number:03d}.csv" in text for number, text in enumerate(texts[-22:-1], 1))
    assert reader.outline[0].title == "Summary of the findings"
    assert not any(page.images for page in reader.pages[1:])
    whole = " ".join(texts)
    assert "run_010.csv is left out: The carriage stopped" in whole
    assert not re.search(r"--[a-z]", whole + str([cells(sheet) for sheet in openpyxl.load_workbook(written[1])]))


def test_a_users_text_stays_text(written):
    texts, book = pages(written[0].read_bytes()), openpyxl.load_workbook(written[1])
    assert MARKUP in texts[0]
    assert "Верфь Łódź Ναυπηγείο" in texts[0]
    assert MARKUP in cells(book["Cover"])
    assert MARKUP in cells(book["Decay tests"])


def test_the_workbook_follows_the_schema_and_its_links_lead_somewhere(written):
    found = OpenXmlValidator().validate(written[1]).errors
    assert [str(each) for each in found if each.severity is ValidationSeverity.ERROR] == []
    book = openpyxl.load_workbook(written[1])
    links = [cell.hyperlink.location for cell in book["Contents"]["A"] if cell.hyperlink]
    shown = [sheet for sheet in book if sheet.sheet_state == "visible" and sheet.title not in ("Cover", "Contents")]
    assert links == [f"'{sheet.title}'!A1" for sheet in shown]
    assert all(sheet.print_area and sheet.freeze_panes for sheet in shown)


def test_what_is_left_out_is_not_mentioned(results):
    choices = {"left_out_chapters": ("prediction",), "left_out_conditions": ("Roll decay, Ballast, 0 m/s",)}
    pdf = typeset(project_document(with_report(results, **choices, detail="summary", paper="letter")))
    text = " ".join(pages(pdf))
    assert not any(words in text for words in ("Predicted natural periods", "run_007", "Appendix: the runs"))
    assert pypdf.PdfReader(io.BytesIO(pdf)).pages[0].mediabox.width == 612


def test_full_scale_follows_froude(results):
    document = project_document(replace(results, project=replace(results.project, full_scale=True)))
    table = next(block for block in document.sheets[0].blocks if isinstance(block, Table))
    period = table.cells([each.title for each in table.columns].index("Period"))[0]
    assert period.value == pytest.approx(1.6 * 40**0.5, rel=1e-3)
    assert table.rows[1][0] == "Roll decay, Design, 13.3 kn"
    assert any(sheet.title.endswith("0 kn, 135°, Hs 2.4 m, Tp 10.1 s") for sheet in document.sheets)


def test_run_and_campaign_give_the_same_document(basinlab, tmp_path):
    files, options = example_files("programme")[:3], ("--title", "Trials", "--date", "today", "--jobs", 1)
    basinlab("campaign", *files, *options, "--save", tmp_path / "a.basinlab", "--report", tmp_path / "a.pdf")
    basinlab("run", tmp_path / "a.basinlab", "--report", tmp_path / "b.pdf")
    assert pages((tmp_path / "a.pdf").read_bytes()) == pages((tmp_path / "b.pdf").read_bytes())


@pytest.mark.parametrize(
    "content", [b"GIF89a", png()[:40], png(height=0), png().replace(b"IDAT", b"IDAX")], ids=range(4)
)
@pytest.mark.parametrize("name", ["report.pdf", "report.xlsx"])
def test_a_bad_logo_is_named_and_the_old_report_stays(basinlab, write, content, name):
    report = write("old", name)
    logo = write(content, "logo.png")
    status, _, errors = basinlab("campaign", example_files("programme")[0], "--logo", logo, "--report", report)
    assert (status, "logo.png" in errors, report.read_text()) == (1, True, "old")


def test_a_script_without_a_font_is_warned_of(basinlab, tmp_path):
    def errors(title):
        return basinlab("campaign", example_files("programme")[0], "--title", title, "--report", tmp_path / "a.pdf")[2]

    assert "No font" not in errors("Ω Верфь")
    assert "No font on this computer has “\U00030edd”" in errors("\U00030edd")  # a rare ideograph of 2020


def test_a_large_benchmark_keeps_every_score_and_charts_a_few(tmp_path, basinlab):
    save_project(tmp_path / "a.basinlab", many_cases(speeds=2))
    rows = basinlab("run", tmp_path / "a.basinlab", "--json", "--report", tmp_path / "a.xlsx")[1]["benchmark"]["rows"]
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    kept = {round(cell, 12) for cell in cells(book["Scores"]) if isinstance(cell, float)}
    assert {round(row["fime"], 12) for row in rows} <= kept
    assert "Of the 144 cases, the first 36 are charted" in str(cells(book["Benchmark"]))


def test_figures_and_tables_are_numbered_in_turn(results):
    blocks = [block for sheet in project_document(results).sheets for block in sheet.blocks]
    for word, titles in (
        ("Table", [each.title for each in blocks if isinstance(each, Table)]),
        ("Figure", [each.caption for each in blocks if isinstance(each, Figures)]),
    ):
        assert all(title.startswith(f"{word} {number}. ") for number, title in enumerate(titles, 1))


def test_a_sheets_name_is_one_that_excel_takes():
    taken = {"summary"}
    names = [sheet_name(each, taken) for each in ("Summary", "'a/b[1]?'", "🚢" * 40, "🚢" * 41, "", "x" * 90)]
    assert len({name.casefold() for name in names}) == 6
    assert all(0 < len(name.encode("utf-16-le")) <= 62 and not re.search(r"[\\/*?:\[\]']", name) for name in names)
