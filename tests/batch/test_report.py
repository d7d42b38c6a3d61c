"""The command `report`."""

import hashlib

import pytest
import xlsxwriter
from lxml import html

from tests.support import cli


@pytest.fixture
def book(folder):
    with xlsxwriter.Workbook(folder / "job.xlsx") as book:
        sheet = book.add_worksheet("My job")
        sheet.write_row("A1", ["Speed", 1])
        sheet.write_row("A2", ["<script>alert(1)</script>", "=NU_DITTUS(REYNOLDS(B1,0.02,6.58e-7),4.34)"])
        sheet.write_row("A3", ["Film", "=H_FROM_NU(B2,0.63,0.02)"])
        for row, Bi in enumerate([1, 2, -3, 4], 6):
            sheet.write_row(f"A{row}", [f"Part {row}", Bi, f"=BIOT_LAMBDA1(B{row})"])
    return folder / "job.xlsx"


def note(book, *options, code=1):
    assert cli("report", book, "-o", "note.html", *options).exit_code == code
    return html.fromstring(book.with_name("note.html").read_bytes())


def test_nested_calls_a_column_and_a_refusal(book):
    page = note(book)
    text = page.text_content()
    assert [each.findtext("p/code").partition("(")[0] for each in page.iter("section")] == [
        "=REYNOLDS",
        "=NU_DITTUS",
        "=H_FROM_NU",
        "=BIOT_LAMBDA1",
    ]
    assert hashlib.sha256(book.read_bytes()).hexdigest() in text
    assert "Bi is -3" in text and "Part 9" in text and "Univ. Calif." in text
    assert "<script>alert(1)</script>" in text and not page.xpath("//script | //link | //img")
    assert page.xpath("//math//mfrac")


def test_one_cell_with_what_it_reads_in_other_units_and_words(book):
    page = note(book, "--cell", "'My job'!B3", "--units", "us", "--lang", "pt", code=0)
    assert len(page.findall(".//section")) == 3
    assert "3,2808 ft/s" in page.text_content() and "Resultado" in page.text_content()


@pytest.mark.parametrize(
    "options", [("-o", "job.xlsx"), ("-o", "note.html", "--cell", "A1"), ("-o", "note.html", "--cell", "No!B2")]
)
def test_nothing_is_written_on_a_bad_request(book, options):
    before = book.read_bytes()
    assert cli("report", book, *options).exit_code == 2
    assert book.read_bytes() == before and not book.with_name("note.html").exists()
