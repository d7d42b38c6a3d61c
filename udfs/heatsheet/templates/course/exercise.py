"""The layout of a worked exercise."""

from collections.abc import Callable

from heatsheet.catalog.language import N_, tr
from heatsheet.templates import words
from heatsheet.templates.book import FAINT, NOTE, RESULT, Book
from heatsheet.templates.page import Page


class Exercises(Page):
    def begin(self, prefix: str, heading: str, story: str) -> None:
        first, self.prefix, self.context = not self.prefix, prefix, f"{self.book.say(heading)}: "
        if first:
            self.verdict("check")
        self.heading(heading)
        self.text(story)

    def number(self, number: int, subject: str, story: str) -> None:
        self.begin(f"ex{number}", f"{tr('Exercise')} {number}. {self.book.say(subject)}", story)

    def surroundings(self, h: float, start: float, fluid: float, unit: str = "°C") -> None:
        self.input("h", words.H, h, "W/(m²·K)")
        words.temperature_inputs(self, start, fluid, unit)

    def classify(self, shape: str, size: str, time: str, case: str = "", label: str = "", shared: bool = False) -> None:
        """Bi, Fo and the regime of `case`, which has its own @k and @alpha unless they are `shared`."""
        own = "" if shared else case
        self.step(f"Bi{case}", words.qualified(self.book, words.BIOT, label), f"=BIOT(@h,{size},@k{own})")
        fourier = f"=FOURIER(@alpha{own},{time},{size})"
        self.step(f"Fo{case}", words.qualified(self.book, words.FOURIER, label), fourier)
        self.regime(f"regime{case}", f'@Bi{case},@Fo{case},"{shape}"')

    def regime(self, name: str, arguments: str) -> None:
        self.statement(name, words.REGIME, words.regime(self.book, arguments), {"bold": False})

    def answer(
        self, name: str, label: str, formula: str, unit: str, format: str, printed: float | str, why: str = ""
    ) -> None:
        self.put(name, 1, self.guarded(name, label, formula), {**RESULT, "num_format": format})
        word = self.book.say(N_("printed"))
        digits = len(f"{printed:g}".partition(".")[2]) if isinstance(printed, float) else 0
        number = "#,##0" + "." * bool(digits) + "0" * digits
        shown = f'"{word} "{number};"{word} "-{number};"{word} "{number};"{word} "@'
        self.put(f"{name}_printed", 3, printed, {"num_format": shown, "align": "left", "italic": True})
        self.finish_row(
            self.spread(0, 0, label, {"bold": True, "text_wrap": True}),
            self.spread(2, 2, unit, {"font_color": FAINT, "indent": 1}),
            self.spread(4, 4, why, NOTE),
        )


def write_exercises(book: Book, tab: str, title: str, sketch: str, *exercises: Callable[[Exercises], None]) -> None:
    page = Exercises(book, "", tab, title, (42, 12, 11, 15, 30), 1, sketch=sketch)
    for exercise in exercises:
        exercise(page)
