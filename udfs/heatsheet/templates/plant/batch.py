"""A thousand parts, answered by one range formula."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import FAINT, RESULT, Book
from heatsheet.templates.formulas import Call
from heatsheet.templates.page import Column, Page

_ROWS, _SPARE, _PRINTED_ROWS = 1000, 50, 20
_METALS = ((45, 1.2e-5), (16, 4.2e-6), (180, 7.3e-5), (110, 3.4e-5))
# Rows whose target is below the bath, to show what a refusal looks like.
_IMPOSSIBLE = (6, 23, 511)


def write(book: Book) -> None:
    title = N_("A thousand parts in one formula")
    page = Page(book, "batch", N_("Batch"), title, (6, 9, 8, 10, 9, 11, 7, 7, 8, 10, 76), 4, landscape=True)
    page.text(
        N_(
            "One range formula gives every time in one call, far faster than a formula filled down. HEAT_WHY beside "
            "it explains each refused row; three targets here are below the bath on purpose. Printing shows the "
            "first rows only."
        )
    )
    page.step("answered", N_("Rows answered"), "=COUNT(@time)", format="#,##0")
    page.step("refused", N_("Rows refused"), '=COUNTIF(@list_rows,">0")-@answered', format="#,##0")
    page.step("longest", N_("Longest time"), "=MAX(@time)", "s", "#,##0.0")
    page.verdict("check", lines=1)
    page.end_print(_PRINTED_ROWS + 1)
    page.hold_headings()
    rows = range(_ROWS)
    # Arithmetic on a whole range fails as a whole if one cell holds text.
    call = Call("TIME_TO_T", ["@k,@alpha,@h,@T_i,@T_inf,@T_target,@shape", "IF(ISNUMBER(@size),@size,0)/1000"])
    time, never = (
        f"TIME_TO_T({','.join(call.arguments)})",
        book.quote(N_("The target is never reached: it must lie between the start and the bath.")),
    )
    why = f'IF(@list_rows=1,IF(ISNUMBER(FIND("T_target",@asked&"")),{never},@asked),@list_faults)'
    # Without the &"", Calc 7.4 cannot compare text from an add-in's array.
    page.listing(
        "list",
        N_("Batch"),
        Column("", N_("Part"), range(1, _ROWS + _SPARE + 1)),
        Column("shape", words.SHAPE, [words.SHAPES[n % 3] for n in rows], choices=words.SHAPES, limits=limits.TEXT),
        Column("size", N_("Size [mm]"), [5 + n * 37 % 76 for n in rows], limits=limits.POSITIVE),
        Column("k", "k [W/(m·K)]", [_METALS[n % 4][0] for n in rows], limits=limits.POSITIVE),
        Column("alpha", "α [m²/s]", [_METALS[n % 4][1] for n in rows], "0.0E+00", limits=limits.POSITIVE),
        Column("h", "h [W/(m²·K)]", [100 + n * 53 % 59 * 50 for n in rows], limits=limits.UP_TO_INFINITY),
        Column("T_i", N_("Start [°C]"), [450 + n * 7 % 11 * 10 for n in rows], limits=limits.CELSIUS),
        Column("T_inf", N_("Bath [°C]"), [30 + n % 7 * 5 for n in rows], limits=limits.CELSIUS),
        Column(
            "T_target",
            N_("Target [°C]"),
            [20 if n in _IMPOSSIBLE else 100 + n % 5 * 25 for n in rows],
            limits=limits.CELSIUS,
        ),
        Column(
            "time",
            N_("Time [s]"),
            f'{{=IF(@why&""="OK",{time},IF(@list_rows=0,"",{book.quote(N_("refused"))}))}}',
            "#,##0.0",
            RESULT,
        ),
        Column("why", words.CHECK, f"{{={why}}}", style={"align": "left", "indent": 1}),
        spare=_SPARE,
        apart=True,
    )
    page.heading(N_("What HEAT_WHY says of each row"))
    page.fill("asked", page.column(0, _ROWS + _SPARE), f'{{={call.ask("HEAT_WHY")}&""}}', {"font_color": FAINT})
    page.row += _ROWS + _SPARE
    count, advice = book.quote(N_("Rows refused")), book.quote(N_("Each has its reason beside it."))
    page.warn(f'IF(@refused>0,{count}&": "&@refused&". "&{advice},"")')
