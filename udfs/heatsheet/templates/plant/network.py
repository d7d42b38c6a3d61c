"""A thermal network, as two lists."""

from functools import partial

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import RESULT, Book
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import OWN_PROPERTIES, basis

_PARTS, _AIR, _BOX, _ROOM = N_("parts"), N_("air"), N_("cabinet"), N_("room")


def write(book: Book) -> None:
    page = Page(book, "net", N_("Network"), N_("A thermal network: a sealed cabinet"), sketch="network")
    page.heading(N_("Nodes"))
    # The functions read these headings.
    own = partial(Column, optional=True)
    page.listing(
        "nodes_list",
        N_("Nodes"),
        Column("node", "node", (_PARTS, _AIR, _BOX, _ROOM), limits=limits.TEXT),
        own("T", "T [°C]", (None, None, None, 30), limits=limits.CELSIUS),
        own("heat", "heat [W]", (150, None, None, None), limits=limits.ANY),
        own("capacity", "capacity [J/K]", (4000, None, 9000, None), limits=limits.POSITIVE),
        own("T_i", "T_i [°C]", (30, None, 30, None), limits=limits.CELSIUS),
        spare=4,
    )
    page.name_table("nodes")
    page.heading(N_("Links"))
    page.listing(
        "links_list",
        N_("Links"),
        Column("from", "from", (_PARTS, _AIR, _BOX), limits=limits.TEXT),
        Column("to", "to", (_AIR, _BOX, _ROOM), limits=limits.TEXT),
        own("R", "R [K/W]", (0.1, 0.2, 0.22), limits=limits.POSITIVE),
        own("radiation", "radiation [m²]", (None, None, 0.94), limits=limits.POSITIVE),
        own("stream", "stream [W/K]", (None,) * 3, limits=limits.POSITIVE),
        spare=6,
    )
    page.name_table("links")
    page.input("minutes", words.TIME, 30, "min", within=limits.NOT_NEGATIVE)
    words.begin_results(page)
    page.result("hottest", N_("Hottest node, steady"), "=MAX(@steady)", "°C")
    page.result("hottest_then", N_("Hottest node, at that time"), "=MAX(@then)", "°C")
    page.table(
        Column("", "node", '=[node]&""', guarded=False),
        Column("steady", N_("Steady [°C]"), "=NETWORK_T(@nodes,@links,[node])", "0.0", RESULT),
        Column("then", N_("At that time [°C]"), "=NETWORK_T(@nodes,@links,[node],60*@minutes)", "0.0", RESULT),
        per="nodes_list",
    )
    basis(
        page,
        N_("A heat balance at every node"),
        N_("Each node is at one temperature, and one with no capacity is always in balance."),
        OWN_PROPERTIES,
        has_data=False,
    )
