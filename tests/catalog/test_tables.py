"""Every table argument takes the same untidiness, and tells the quantity of each entry."""

import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog.declaration import REGISTRY
from tests.support import refused

HOT, COLD = "temperature(T=100)", "temperature(T=0)"
NODES = [["node", "T"], ["a", 100], ["b", 0]]
LINKS = [["from", "to", "R"], ["a", "b", 4]]
SHELL = [
    ["D_shell", "D_tube", "pitch", "layout", "tubes", "baffles", "spacing", "cut"],
    [0.5, 0.019, 0.025, 30, 200, 9, 0.2, 0.25],
]
SIGMA = 5.670374419e-8

# Each is a table, a use of it, and the result worked by hand.
USES = {
    "layers": ([["thickness", "k"], [0.1, 2]], lambda table: hs.layers_flux("slab", table, HOT, COLD, 0), 2000),
    "nodes": (NODES, lambda table: hs.network_q(table, LINKS, "a", "b"), 25),
    "links": (LINKS, lambda table: hs.network_q(NODES, table, "a", "b"), 25),
    "legend": (
        [["key", "k", "boundary"], ["s", 2, None], ["h", None, HOT], ["c", None, COLD]],
        lambda table: hs.section_q([["h", "s", "c"]], table, 0.1, 1, "h"),
        2000,
    ),
    "surfaces": (
        [["area", "emissivity", "T"], [1, 1, 726.85], [1, 1, -273.15]],
        lambda table: hs.enclosure(table, [[0, 1], [1, 0]])[1][1],
        SIGMA * 1000**4,
    ),
    "conductivities": ([["T", "k"], [0, 10], [100, 20]], lambda table: hs.k_mean_table(table, 0, 100), 15),
    "curve": ([["T", "value"], [0, 10], [100, 20]], hs.heat_curve, "curve(0: 10; 100: 20)"),
    "fluid": ([["T", "rho", "cp", "k", "mu"], [20, 1, 2, 3, 4]], hs.heat_fluid, "fluid(20: 1, 2, 3, 4)"),
    "start": (
        [["x", "T"], [0, 10], [1, 30]],
        lambda table: hs.layers_transient("slab", [[1, 1, 1, 1]], "insulated()", "insulated()", table, 0, 0.25),
        15,
    ),
}


def with_column(table, at, heading, cell):
    return [[*row[:at], cell if number else heading, *row[at:]] for number, row in enumerate(table)]


UNTIDY = {
    "as it is": lambda table: table,
    "reversed": lambda table: [row[::-1] for row in table],
    "capitals": lambda table: [[f" {each.upper()} " for each in table[0]], *table[1:]],
    "notes first": lambda table: with_column(table, 0, "Note", "see the drawing"),
    "two of notes": lambda table: with_column(with_column(table, 1, "notas", 7), 9, "notes", "checked"),
    "empty column": lambda table: with_column(table, 1, None, None),
    "empty margin": lambda table: with_column(table, 0, "", " "),
    "empty rows": lambda table: [each for row in table for each in ([None] * len(row), row)],
}


@pytest.mark.parametrize("change", UNTIDY)
@pytest.mark.parametrize("name", USES)
def test_an_untidy_table_gives_the_same_result(name, change):
    table, use, wanted = USES[name]
    assert use(UNTIDY[change](table)) == approx(wanted)


@pytest.mark.parametrize("name", USES)
def test_a_header_alone_is_refused_unless_it_is_of_links(name):
    table, use, _ = USES[name]
    refused(*(("#VALUE!", "No link joins") if name == "links" else ("#N/A", "a header but no rows")), use, table[:1])


@pytest.mark.parametrize("name", USES)
def test_a_column_that_is_not_understood_is_never_passed_over(name):
    table, use, _ = USES[name]
    refused("#VALUE!", 'the heading "colour"|must have two columns', use, with_column(table, 9, "colour", 3))
    refused("#VALUE!", "two columns", use, with_column(table, 9, table[0][1], 3))


@pytest.mark.parametrize("name", sorted(USES.keys() - {"surfaces"}))
def test_entries_under_a_blank_heading_are_refused(name):
    table, use, _ = USES[name]
    refused("#VALUE!", "holds 3, but it is none of|must have two columns", use, with_column(table, 9, None, 3))


@pytest.mark.parametrize("table", [[["T", "k", "rho"], [0, None, 7], [9, None, 8]], [[0, None, 7], [9, None, 8]]])
def test_a_third_column_never_stands_for_an_empty_second(table):
    refused("#VALUE!", "must have two columns", hs.k_mean_table, table, 0, 9)


def test_surfaces_may_be_numbered_under_a_blank_heading():
    table, use, wanted = USES["surfaces"]
    assert use(with_column(table, 0, None, 3)) == approx(wanted)


@pytest.mark.parametrize("heading", ["λ", "Condutividade", "conductivity [W/(m·K)]"])
@pytest.mark.parametrize("name", ["layers", "legend", "conductivities", "fluid"])
def test_a_shared_column_has_the_same_spellings_everywhere(name, heading):
    table, use, wanted = USES[name]
    assert use([[heading if each == "k" else each for each in table[0]], *table[1:]]) == approx(wanted)


def test_an_entry_with_a_unit_overrules_its_heading():
    layers = [["k", "thickness [mm]"], [1, 100], [1, "0.4 m"]]
    assert hs.layers_flux("slab", layers, HOT, COLD, 0) == approx(200)


@pytest.mark.parametrize(
    ("function", "argument", "rows", "place", "wanted"),
    [
        ("layers_t", "layers", [["?", 2]], (0, 0), ("m", "m")),
        ("layers_t", "layers", [[None] * 3, ["note", "k", "thickness (in)"], ["x", 2, "?"]], (2, 2), ("m", "in")),
        ("layers_t", "layers", [["name", "k", "thickness"], ["?", 2, 1]], (1, 0), None),
        ("layers_t", "layers", [["k", "thickness [kg]"], [2, "?"]], (1, 1), None),
        ("layers_t", "layers", [["k", "colour"], ["?", 1]], (1, 0), None),
        ("network_t", "nodes", [["node", "T [°F]"], ["a", "?"]], (1, 1), ("°C", "°F")),
        ("network_t", "nodes", [["node", "T"], ["?", 1]], (1, 0), None),
        ("network_t", "links", LINKS, (1, 2), ("K/W", "K/W")),
        ("section_t", "widths", [[1, "?"]], (0, 1), ("m", "m")),
        ("k_mean_table", "table", [["k", "T [K]"], [1, "?"]], (1, 1), ("°C", "K")),
        ("layers_transient", "T_i", [["?"]], (0, 0), ("°C", "°C")),
        ("layers_transient", "T_i", [["?", 20]], (0, 0), ("m", "m")),
        ("h_fit", "times", [[None], ["t [min]"], ["?"]], (2, 0), ("s", "min")),
        ("h_shell", "shell", SHELL, (1, 6), ("m", "m")),
    ],
)
def test_the_quantity_of_an_entry_and_the_unit_that_it_is_typed_in(function, argument, rows, place, wanted):
    declared = next(each for name, each in REGISTRY.items() if name.lower() == function)
    kind = next(each.kind for each in declared.arguments if each.name == argument)
    found = kind.quantity_at(rows, *place)
    assert (found and (found[0].unit, found[1])) == wanted
