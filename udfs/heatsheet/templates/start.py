"""The first sheet of every template."""

from xlsxwriter.utility import quote_sheetname

from heatsheet.templates.book import INPUT, RESULT, Book, Words
from heatsheet.templates.page import Page

_LIVE: tuple[tuple[Words, Words], ...] = (
    (
        ("Excel for Windows", "Excel para Windows"),
        (
            "Install the heatsheet package, run “heatsheet install excel”, and restart Excel.",
            "Instale o pacote heatsheet, execute “heatsheet install excel” e reinicie o Excel.",
        ),
    ),
    (
        "LibreOffice Calc",
        (
            "Install the package, run “heatsheet install libreoffice”, and restart Calc.",
            "Instale o pacote, execute “heatsheet install libreoffice” e reinicie o Calc.",
        ),
    ),
    (
        ("No spreadsheet program", "Sem programa de planilhas"),
        (
            "Run “heatsheet calc IN.xlsx -o OUT.xlsx”. Add “--set NAME=VALUE” to change an input.",
            "Execute “heatsheet calc ENTRADA.xlsx -o SAIDA.xlsx”. Junte “--set NOME=VALOR” para mudar um dado.",
        ),
    ),
    (
        ("If a cell shows #NAME?", "Se aparecer #NOME?"),
        (
            "The functions are not loaded. Run “heatsheet doctor”.",
            "As funções não estão carregadas. Execute “heatsheet doctor”.",
        ),
    ),
    (
        ("If it shows another error", "Se aparecer outro erro"),
        (
            "An input was refused. HEAT_WHY, with the function's name and the same arguments, says why.",
            "Um dado foi recusado. HEAT_WHY, com o nome da função e os mesmos argumentos, diz por quê (em inglês).",
        ),
    ),
)
_MACROS = (
    "This copy carries its own macros, so Excel for Windows needs no add-in: install the package and enable macros.",
    "Esta cópia traz as suas macros, e o Excel para Windows dispensa o suplemento: instale o pacote e ative as macros.",
)


def write_start(book: Book, title: Words, purpose: Words) -> None:
    page = Page(book, "start", ("Start", "Início"), title, (26, 78), 1)
    page.text(purpose)
    page.heading(("Making the formulas live", "Como ativar as fórmulas"))
    page.text(
        (
            "The results are saved in the file, so it can be read anywhere. To recalculate them, load the functions.",
            "Os resultados estão gravados, e podem ser lidos em qualquer lugar. Para recalcular, carregue as funções.",
        )
    )
    if book.has_macros:
        page.text(_MACROS)
    for host, advice in _LIVE:
        page.finish_row(page.spread(0, 0, host, {"bold": True, "text_wrap": True}), page.spread(1, 1, advice))

    page.heading(("Which cells to change", "Que células alterar"))
    for sample, style, meaning in (
        (
            ("Input", "Dado"),
            INPUT,
            (
                "Change these. A cell's name is beside it, in grey.",
                "Altere estas. O nome da célula está ao lado, em cinza.",
            ),
        ),
        (
            ("Result", "Resultado"),
            RESULT,
            ("The answers. Like every step, they are formulas.", "As respostas. Como todos os passos, são fórmulas."),
        ),
    ):
        page.finish_row(page.spread(0, 0, sample, style), page.spread(1, 1, meaning, {"indent": 1}))
    page.heading(("Sheets", "Folhas"))

    def list_sheets() -> None:
        link = book.style({"font_color": "#0B3FBF", "underline": 1})
        for tab, description in book.contents[1:]:
            page.sheet.write_url(page.row, 0, f"internal:{quote_sheetname(tab)}!A1", link, tab)
            page.finish_row(page.spread(1, 1, description))

    book.at_close.append(list_sheets)
