"""The committed files that tools/generate.py writes are up to date."""

import re

import pytest

from heatsheet.files import ready_made
from heatsheet.templates import build
from tests.support import ROOT, parts
from tools import generate

ADVICE = "Run: python -m tools.generate"
TEXTS = generate.texts()
RESULT = re.compile(rb"(?<=v>)-?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?(?=</)")


@pytest.mark.parametrize("path", TEXTS)
def test_text_is_current(path):
    assert (ROOT / path).read_text(encoding="utf-8") == TEXTS[path], ADVICE


@pytest.mark.parametrize("name", generate.TEMPLATES)
@pytest.mark.parametrize("language", ["en", pytest.param("pt", marks=pytest.mark.release)])
def test_workbook_is_current(name, language):
    assert (ROOT / f"workbook/{name}.xlsx").read_bytes() == ready_made(name, "en").read_bytes(), ADVICE
    committed, fresh = parts(ready_made(name, language)), parts(build(name, language))
    assert committed.keys() == fresh.keys(), ADVICE
    for part, data in fresh.items():
        # The last digits of a result depend on the processor.
        same = RESULT.sub(b"", committed[part]) == RESULT.sub(b"", data)
        assert same, f"{part} differs. {ADVICE}"
        old, new = (list(map(float, RESULT.findall(each))) for each in (committed[part], data))
        assert old == pytest.approx(new, rel=1e-5, abs=1e-12), ADVICE
