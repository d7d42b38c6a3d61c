"""A sheet that calls every function on its worked example, and gives one verdict."""

from typing import Any

from heatsheet.catalog.help import example
from heatsheet.cells import FUNCTIONS
from heatsheet.templates.book import ALARM, Book, Words
from heatsheet.templates.page import Column, Page

_NEAR = "=IFERROR(IF(ABS([result]-[expected])<=[tolerance],1,0),0)"
# Some are multiplied by a call that gives 1, so that an unbound name still shows as #NAME?.
_HOST_CHECKS: tuple[tuple[Words, str, float], ...] = (
    (("A refusal is a real error", "Uma recusa é um erro real"), "=IF(ISERR(BIOT_LAMBDA1(-1)),BIOT(1,1,1),0)", 1),
    (
        ("An error spoils only itself", "Um erro só afeta a si mesmo"),
        "=SUM(IFERROR(BIOT({2;-1;3},1,1),100))*BIOT(1,1,1)",
        105,
    ),
    (("A column stays a column", "Uma coluna continua coluna"), "=ROWS(BIOT({1;2;3},1,1))*BIOT(1,1,1)", 3),
    (("A row stays a row", "Uma linha continua linha"), "=COLUMNS(BIOT({1,2,3},1,1))*BIOT(1,1,1)", 3),
    (("Column by row is a table", "Coluna por linha dá tabela"), "=SUM(BIOT({1;2},{10,100},1))", 330),
    (("A skipped argument", "Um argumento omitido"), "=NU_DITTUS(30390,4.34,,4.34)/NU_DITTUS(30390,4.34,TRUE)", 1),
    (("A decimal comma in text", "Vírgula decimal em texto"), '=BIOT("0,5",4,1)', 2),
)


def write(book: Book) -> None:
    title = ("Self-test of every function", "Autoteste de todas as funções")
    page, quote = Page(book, "test", ("Self-test", "Autoteste"), title, (30, 34, 34, 11, 9), 1), book.quote
    page.text(
        (
            "Press Ctrl+Alt+F9 in Excel, or Ctrl+Shift+F9 in Calc, and read the verdict. Until then, the results are "
            "the saved ones.",
            "Tecle Ctrl+Alt+F9 no Excel, ou Ctrl+Shift+F9 no Calc, e leia o veredito. Até lá, os resultados são os "
            "gravados.",
        )
    )
    silent = quote(("FAIL: the functions do not answer", "FALHOU: as funções não respondem"))
    passed = f"{quote(('PASS: all ', 'PASSOU: todos os '))}&ROWS(@passed)&{quote((' checks', ' testes'))}"
    before, after = quote(("FAIL: ", "FALHOU: ")), quote((" of the checks below", " dos testes abaixo"))
    failed = f"{before}&(ROWS(@passed)-SUM(@passed))&{after}"
    verdict = f"=IF(ISERROR(@version),{silent},IF(SUM(@passed)=ROWS(@passed),{passed},{failed}))"
    page.verdict("verdict", ("Verdict", "Veredito"), verdict, {"font_size": 14})
    page.sheet.set_row(page.row - 1, 24)
    for start, style in (("PASS", {"font_color": "#1B7F3B"}), ("FA", ALARM)):
        page.highlight("verdict", style, type="text", criteria="begins with", value=start)
    # NOW makes this one cell recalculate on opening, so a saved PASS cannot outlive a missing add-in.
    page.verdict("version", ("Version that answers", "Versão que responde"), "=IF(NOW()>0,HEAT_VERSION())")
    page.row += 1

    rows: list[tuple[Any, ...]] = [
        (label, f"{{{formula}}}", answer, 1e-12, _NEAR) for label, formula, answer in _HOST_CHECKS
    ]
    for name, function in FUNCTIONS.items():
        worked = example(function)
        formula = f"=INDEX({worked.formula[1:]},1,1)" if function.spills else worked.formula
        if function.topic == "Help":
            # Their wording may change in a later release, which this workbook must outlive.
            rows.append((name, formula, ("any text", "qualquer texto"), None, "=IF(ISTEXT([result]),1,0)"))
        elif isinstance(worked.answer, str):
            rows.append((name, formula, worked.answer, None, "=IFERROR(IF(EXACT([result],[expected]),1,0),0)"))
        else:
            rows.append((name, formula, worked.answer, worked.tolerance, _NEAR))
    names, formulas, answers, tolerances, checks = zip(*rows, strict=True)
    top, wrapped = page.row + 1, {"align": "left", "text_wrap": True, "indent": 1}
    page.sheet.freeze_panes(top, 0)
    page.table(
        Column("", ("Function", "Função"), names, style={"align": "left"}),
        Column("result", ("Result", "Resultado"), formulas, style=wrapped),
        Column("expected", ("Expected", "Esperado"), answers, style=wrapped),
        Column("tolerance", ("Tolerance", "Tolerância"), tolerances, "0E+00"),
        Column("passed", ("Check", "Teste"), checks, ('"ok";;[Red]"FAIL"', '"ok";;[Red]"FALHOU"')),
    )
    for row, (name, answer) in enumerate(zip(names, answers, strict=True), top):
        if name == "HEAT_WHY" or (isinstance(answer, str) and len(answer) > 34):
            page.sheet.set_row(row, 31)
