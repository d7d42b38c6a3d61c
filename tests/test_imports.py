"""No two modules, and no two packages, import each other in a circle. An import inside a function counts."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import pytest

from tests.support import ROOT

SOURCES = {
    path.relative_to(ROOT / "udfs").with_suffix("").parts: path for path in (ROOT / "udfs/heatsheet").rglob("*.py")
}
"""A module is the parts of its name, and a package's own code is its `__init__`."""


def imported_by(source):
    """The modules of heatsheet that this text names in an import."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "Imports are absolute."
            origin = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                name = tuple((origin + alias.name).split("."))
                meant = [name, (*name, "__init__"), name[:-1], (*name[:-1], "__init__")]
                yield from [each for each in meant if each in SOURCES][:1]


def circle(imports):
    """Each import counts between the two children of the deepest package that holds both of its ends."""
    needs = defaultdict(set)
    for importer, imported in imports:
        depth = next((at for at, (a, b) in enumerate(zip(importer, imported, strict=False), 1) if a != b), 0)
        if depth:
            needs[".".join(importer[:depth])].add(".".join(imported[:depth]))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_imports_point_one_way():
    imports = [(name, each) for name, path in SOURCES.items() for each in imported_by(path.read_text(encoding="utf-8"))]
    assert len(imports) > len(SOURCES) and circle(imports) == []


@pytest.mark.parametrize(
    "chain", ["a.x a.y a.x", "a.x a.y a.z a.x", "a.x b.y b.z a.w", "a.__init__ a.x a.__init__"], ids=str
)
def test_a_circle_is_found(chain):
    assert circle(pairwise(name.split(".") for name in chain.split()))


def test_an_import_inside_a_function_is_seen():
    source = "def f():\n    from heatsheet.templates import build, book\n    import heatsheet.files, numpy"
    assert [name[-1] for name in imported_by(source)] == ["__init__", "book", "files"]
