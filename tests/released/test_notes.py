"""`report` on every workbook that we ship or have shipped shows the refusals that the workbook has, and no others."""

from pathlib import Path

import pytest

from tests.support import ROOT, cli, named, refusals_in, results

SHIPPED = sorted((ROOT / "udfs/heatsheet/templates/built").glob("*.xlsx"))
RELEASED = sorted(Path(__file__).parent.glob("v*/*.xls[xm]"))


def refusals_meant(workbook):
    """The plant's batch counts its own, and the self-test asks for some."""
    if workbook.name.startswith("plant"):
        return named(results(workbook), "batch_refused")
    if workbook.name.startswith("tables"):
        return 2 if workbook.parent.name == "v1" else 3
    return 0


def test_no_workbook_is_overlooked():
    assert len(SHIPPED) == 6 and len(RELEASED) == 15


@pytest.mark.parametrize("workbook", SHIPPED + RELEASED, ids=lambda path: f"{path.parent.name}-{path.name}")
def test_a_note_shows_the_workbooks_own_refusals(workbook, folder):
    meant = refusals_meant(workbook)
    done = cli("report", workbook, "-o", "note.html")
    assert done.exit_code == (1 if meant else 0), done.output
    count, sentences = refusals_in("note.html")
    assert count == len(sentences) == meant
