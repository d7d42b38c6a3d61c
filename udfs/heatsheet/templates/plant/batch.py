"""A thousand parts, answered by one range formula."""

from heatsheet.catalog.language import N_
from heatsheet.templates import words
from heatsheet.templates.book import INPUT, RESULT, Book
from heatsheet.templates.page import Column, Page

_ROWS, _PRINTED_ROWS = 1000, 45
_METALS = ((45, 1.2e-5), (16, 4.2e-6), (180, 7.3e-5), (110, 3.4e-5))
# Rows whose target is below the bath, to show what a refusal looks like.
_IMPOSSIBLE = (6, 23, 511)


def write(book: Book) -> None:
    title = N_("A thousand parts in one formula")
    page = Page(book, "batch", N_("Batch"), title, (7, 10, 9, 11, 11, 11, 8, 8, 9, 11, 84), 4, landscape=True)
    page.text(
        N_(
            "One range formula gives every time in one call, far faster than a formula filled down. HEAT_WHY beside "
            "it explains each refused row; three targets here are below the bath on purpose. Printing shows the "
            "first rows only."
        )
    )
    page.result("answered", N_("Rows answered"), "=COUNT(@time)", format="#,##0")
    page.result("refused", N_("Rows refused"), "=ROWS(@time)-@answered", format="#,##0")
    page.result("longest", N_("Longest time"), "=MAX(@time)", "s")
    page.row += 1
    page.end_print(_PRINTED_ROWS + 1)
    page.sheet.freeze_panes(page.row + 1, 0)
    rows = range(_ROWS)
    arguments = "@k,@alpha,@h,@T_i,@T_inf,@T_target,@shape,@size/1000"
    # Without the &"", Calc 7.4 cannot compare text from an add-in's array.
    page.table(
        Column("", N_("Part"), range(1, _ROWS + 1)),
        Column("shape", words.SHAPE, [words.SHAPES[n % 3] for n in rows], style=INPUT, choices=words.SHAPES),
        Column("size", N_("Size [mm]"), [5 + n * 37 % 76 for n in rows], style=INPUT),
        Column("k", "k [W/(m·K)]", [_METALS[n % 4][0] for n in rows], style=INPUT),
        Column("alpha", "α [m²/s]", [_METALS[n % 4][1] for n in rows], "0.0E+00", INPUT),
        Column("h", "h [W/(m²·K)]", [100 + n * 53 % 59 * 50 for n in rows], style=INPUT),
        Column("T_i", N_("Start [°C]"), [450 + n * 7 % 11 * 10 for n in rows], style=INPUT),
        Column("T_inf", N_("Bath [°C]"), [30 + n % 7 * 5 for n in rows], style=INPUT),
        Column(
            "T_target",
            N_("Target [°C]"),
            [20 if n in _IMPOSSIBLE else 100 + n % 5 * 25 for n in rows],
            style=INPUT,
        ),
        Column(
            "time",
            N_("Time [s]"),
            f'{{=IF(@why&""="OK",TIME_TO_T({arguments}),{book.quote(N_("refused"))})}}',
            "#,##0.0",
            RESULT,
        ),
        Column("why", words.CHECK, f'{{=HEAT_WHY("TIME_TO_T",{arguments})}}', style={"align": "left", "indent": 1}),
    )
