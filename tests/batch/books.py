"""Small workbooks for the tests of `calc`."""

from pathlib import Path

import xlsxwriter
from pyopenvba import ExcelFile

from tests.support import cli, parts, values, write_parts

SHEET = "xl/worksheets/sheet1.xml"
STALE = -99


def workbook(cells, path="in.xlsx", names=(), saved=None):
    """A range in a key is a dynamic array, or an old one if its formula is in braces."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Main")
        book.add_worksheet("It's other").write_column("A1", [10, 20, 30])
        for name in names:
            book.define_name(*name)
        for place, cell in cells.items():
            if ":" in place:
                (sheet.write_array_formula if cell[0] == "{" else sheet.write_dynamic_array_formula)(
                    place, cell, None, STALE
                )
            elif str(cell).startswith("="):
                sheet.write_formula(place, cell, None, (saved or {}).get(place, STALE))
            else:
                sheet.write(place, cell)
    return path


def edited(path, old, new, part=SHEET):
    contents = parts(path)
    assert old.encode() in contents[part]
    write_parts(path, contents | {part: contents[part].replace(old.encode(), new.encode())})


def calc(*options, code=0):
    done = cli("calc", "in.xlsx", "-o", "out.xlsx", *options)
    assert done.exit_code == code, done.output
    assert Path("out.xlsx").exists() == (code < 2)
    return done.output


def column(at):
    return [row[at] for row in values("out.xlsx")]


def with_own_vba(source):
    with ExcelFile.create_new("code.xlsm") as book:
        book.vba_project().add_module("Mine", f"{source}\r\nEnd Function\r\n")
        book.save()
    Path("project.bin").write_bytes(parts("code.xlsm")["xl/vbaProject.bin"])
    with xlsxwriter.Workbook("in.xlsm") as book:
        book.add_vba_project("project.bin")
        book.add_worksheet().write_row("A1", ["=IFERROR(Reynolds(6,1,2),0)", "=BIOT(1,1,1)"])
