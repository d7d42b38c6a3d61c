"""The charts of exchangers, fins, radiation and boiling, each with the reader's point on it."""

from dataclasses import replace

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page

_ARRANGEMENTS = (N_("counter"), N_("parallel"), N_("shell"), N_("cross"), N_("cross_min_mixed"), N_("cross_max_mixed"))
_TALL = 28


def write(book: Book) -> None:
    for sheet in (_effectiveness, _factor, _fins, _views, _planck, _boiling):
        sheet(book)


def _show(page: Page, title: str, x: Axis, y: Axis, *series: Curve | Family) -> None:
    page.verdict()
    draw(page, Chart(title, x, y, series), rows=_TALL)
    words.begin_data(page)


def _effectiveness(book: Book) -> None:
    title = N_("Effectiveness against NTU")
    page = Page(book, "eps", "ε-NTU", title)
    page.text(N_("ε is the duty over the most that the inlets allow. NTU = UA/C_min, and Cr = C_min/C_max."))
    page.choice("arrangement", N_("Arrangement"), _ARRANGEMENTS)
    page.input("NTU", "NTU", 2, within=limits.NOT_NEGATIVE)
    page.input("Cr", "Cr", 0.6, within=limits.SHARE)
    page.result("share", "ε", "=HX_EFFECTIVENESS(@NTU,@Cr,@arrangement)", format="0.0000")
    point = Curve("NTU", "share", words.YOUR_POINT)
    _show(page, title, Axis("NTU", 0, 5), Axis("ε", 0, 1), Family("units", "shares", "ratios"), point)
    units = Column("units", "NTU", [0, 0.1, 0.25, 0.4, 0.6, 0.8, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5])
    ratios = words.family("ratios", "Cr", [0, 0.25, 0.5, 0.75, 1])
    page.grid("shares", units, ratios, "=HX_EFFECTIVENESS([units],[ratios],@arrangement)")


def _factor(book: Book) -> None:
    title = N_("The factor F of shell-and-tube exchangers")
    page = Page(book, "factor", N_("Factor F"), title)
    page.text(
        N_("P is the cold stream's rise over the difference of the inlets. R is the hot stream's fall over that rise.")
    )
    page.input("shells", N_("Shells in series"), 1, within=Quantity("", low=1, high=10, whole=True))
    page.input("P", "P", 0.4, within=limits.SHARE)
    page.input("R", "R", 1.2, within=limits.NOT_NEGATIVE)
    page.result("F", "F", '=LMTD_FACTOR(1,1-@P*@R,0,@P,"shell",@shells)', format="0.0000")
    _show(page, title, Axis("P", 0, 1), Axis("F", 0.5, 1), Family("Ps", "Fs", "Rs"), Curve("P", "F", words.YOUR_POINT))
    # Along NTU, every point can be reached, and F is the NTU of counterflow over it.
    units = Column("units", "NTU", [0.01, 0.3, 0.5, 0.7, 0.9, 1.1, 1.35, 1.6, 1.9, 2.3, 2.8, 3.5, 4.5])
    ratios = words.family("Rs", "R", [4, 2, 1.5, 1, 0.6, 0.3])
    page.grid("Ps", units, ratios, '=HX_EFFECTIVENESS([units]*@shells,MIN([Rs],1/[Rs]),"shell",@shells)/MAX(1,[Rs])')
    page.row += 1
    counter = "=IF([Rs]=1,[Ps]/(1-[Ps]),LN((1-[Ps]*[Rs])/(1-[Ps]))/(1-[Rs]))*MAX(1,[Rs])/([units]*@shells)"
    page.grid("Fs", replace(units, name=""), replace(ratios, name=""), counter)


def _fins(book: Book) -> None:
    title = N_("Efficiency of fins")
    page = Page(book, "fins", N_("Fins"), title)
    page.text(
        N_(
            "m = √(2h/kt) for a thickness t, and √(4h/kD) for a pin. The annular fin reaches three times its tube's "
            "radius."
        )
    )
    profiles = (N_("rectangular"), N_("triangular"), N_("parabolic"), N_("cone"), N_("annular"))
    page.choice("profile", N_("Profile"), profiles)
    page.input("mL", "mL", 1.2, within=limits.NOT_NEGATIVE)
    # Only for a pin or a cone is m twice as large in h, and any spelling of those gives their efficiency.
    same = (f'FIN_EFFICIENCY(@profile,1,1,1,1,0.5)=FIN_EFFICIENCY("{each}",1,1,1,1)' for each in ("pin", "cone"))
    page.step("round", "m²kt/h", f"=IF(OR({','.join(same)}),4,2)", format="0")
    page.result("eta", "η", "=FIN_EFFICIENCY(@profile,1,@mL^2/@round/100,0.01,1,0.5)", format="0.0000")
    series = [*(Curve("lengths", each, each) for each in profiles), Curve("mL", "eta", words.YOUR_POINT)]
    _show(page, title, Axis("mL", 0, 4), Axis("η", 0, 1), *series)
    page.table(
        Column("lengths", "mL", [0, 0.15, 0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4]),
        *(
            Column(
                each, each, f'=FIN_EFFICIENCY("{each}",1,[lengths]^2/{4 if each == "cone" else 2},1,1,0.5)', "0.0000"
            )
            for each in profiles
        ),
    )


def _views(book: Book) -> None:
    page = Page(book, "view", N_("View factors"), N_("View factors of rectangles"))
    page.text(
        N_(
            "Facing: two rectangles a by b, a gap apart. At right angles: from a width a to a width b, on a common "
            "edge. Sizes are over the gap or the edge."
        )
    )
    page.input("a", "a", 1.5)
    page.input("b", "b", 0.7)
    kinds = (
        ("facing", N_("Facing"), "VIEW_PARALLEL({},{},1)", 1),
        ("corner", N_("At right angles"), "VIEW_PERPENDICULAR(1,{},{})", 0.5),
    )
    for name, label, call, _ in kinds:
        page.result(name, label, "=" + call.format("@a", "@b"), format="0.0000")
    page.verdict()
    for name, label, _, top in kinds:
        series = (Family(f"{name}_a", f"{name}_F", f"{name}_b"), Curve("a", name, words.YOUR_POINT))
        draw(page, Chart(label, Axis("a", 0.1, 10, log=True), Axis("F₁₂", 0, top), series), rows=19)
    page.end_print()
    for name, label, call, _ in kinds:
        page.heading(label)
        across = words.family(f"{name}_b", "b", [0.2, 0.5, 1, 2, 10])
        page.grid(
            f"{name}_F",
            Column(f"{name}_a", "a", words.decades(-1, 1)),
            across,
            "=" + call.format(f"[{name}_a]", f"[{name}_b]"),
        )


def _planck(book: Book) -> None:
    title, power = N_("Planck's curve"), N_("Emissive power [W/(m²·µm)]")
    page = Page(book, "planck", "Planck", title)
    page.input("kelvin", N_("Temperature"), 1500, "K")
    page.input("microns", N_("Wavelength"), 3, "µm")
    page.result(
        "power",
        N_("Spectral emissive power"),
        "=BLACKBODY_SPECTRAL(@microns/10^6,@kelvin-273.15)/10^6",
        "W/(m²·µm)",
        "#,##0.0",
    )
    page.result(
        "below",
        N_("Share of the emission below it"),
        "=BLACKBODY_FRACTION(@microns/10^6,@kelvin-273.15)",
        format="0.0000",
    )
    series = (Family("lengths", "powers", "kelvins"), Curve("microns", "power", words.YOUR_POINT))
    wavelength = Axis(N_("Wavelength [µm]"), 0.1, 100, log=True)
    _show(page, title, wavelength, Axis(power, 0.1, 1e8, log=True, format="0E+0"), *series)
    # Along λT every curve has the same shape, so each gets its points where it bends.
    products = Column(
        "products",
        "λT [µm·K]",
        [600, 700, 850, 1000, 1250, 1600, 2000, 2400, 2900, 3500, 4500, 6000, 9000, 15000, 40000, 200000],
    )
    kelvins = words.family("kelvins", "T", [300, 600, 1000, 2000, 5800], " K")
    page.grid("lengths", products, kelvins, "=[products]/[kelvins]")
    page.row += 1
    page.grid(
        "powers",
        replace(products, name=""),
        replace(kelvins, name=""),
        "=BLACKBODY_SPECTRAL([lengths]/10^6,[kelvins]-273.15)/10^6",
        words.SCIENTIFIC,
    )


def _boiling(book: Book) -> None:
    title, excess, flux = N_("The boiling curve of water"), N_("Wall above saturation [K]"), N_("Heat flux [W/m²]")
    page = Page(book, "boil", N_("Boiling"), title)
    page.text(
        N_(
            "Rohsenow's nucleate boiling up to the critical flux, and Bromley's film boiling on a tube. No "
            "correlation holds in the transition between them."
        )
    )
    page.input("T_sat", N_("Saturation temperature"), 100, "°C", within=Quantity("", low=20, high=300))
    page.input("C_sf", N_("Surface constant, C_sf"), 0.013, within=Quantity("", low=0.002, high=0.03))
    page.input("D", words.DIAMETER, 6, "mm")
    page.input("emissivity", N_("Emissivity"), 0.8, within=limits.SHARE)
    page.result("critical", N_("Critical flux"), '=FLUX_CRITICAL("water",@T_sat)', "W/m²", "#,##0")
    page.result(
        "peak",
        N_("Wall above saturation there"),
        '=0.1*(@critical/FLUX_BOILING("water",@T_sat,@T_sat+0.1,@C_sf,1))^(1/3)',
        "K",
    )
    series = [
        Curve("low", "nucleate", N_("Nucleate")),
        Curve("high", "film", N_("Film")),
        Curve("peak", "critical", N_("Critical flux")),
    ]
    _show(page, title, Axis(excess, 1, 1000, log=True), Axis(flux, 1e3, 1e7, log=True, format="0E+0"), *series)
    page.table(
        Column("low", excess, [f"=@peak*{share}" for share in (0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9, 0.9999)], "0.0"),
        Column("nucleate", N_("Nucleate"), '=FLUX_BOILING("water",@T_sat,@T_sat+[low],@C_sf,1)', "#,##0"),
        Column("high", excess, [120, 170, 240, 330, 450, 600, 800, 1000]),
        Column("film", N_("Film"), '=[high]*H_FILM_BOILING("water",@T_sat,@T_sat+[high],@D/1000,@emissivity)', "#,##0"),
    )
