"""The generated VBA, compiled and run by LibreOffice, with a bridge in place of the DLL."""

import sys

import pytest

from heatsheet.hosts.excel import building
from heatsheet.templates import build
from tests.hosts.libreoffice.calc import Calc, Profile, uno_python

pytestmark = pytest.mark.skipif(not uno_python(), reason="needs LibreOffice Calc and its Python (python3-uno)")


def test_the_modules_compile_and_carry_tables_and_texts(folder):
    (path := folder / "tables.xlsm").write_bytes(build("tables", macros=building.macro_project()))
    profile = Profile()
    try:
        with Calc(profile) as calc:
            calc.open_with_vba(path, sys.executable)
            calc.recalculate()
            rows = [row for row in calc.values("Self-test!A7:E400") if row[0]]
    finally:
        profile.remove()
    # Calls on single numbers do not cross this bridge. pyopenvba's interpreter runs those.
    passed = {row[0] for row in rows if row[4] == 1}
    assert passed >= {"HEAT_VERSION", "BC_INSULATED", "HEAT_CURVE"}
