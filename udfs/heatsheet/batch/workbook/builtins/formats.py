"""The format codes of TEXT, as an English Excel reads them."""

import re
from typing import Any

from heatsheet.batch.workbook.builtins import coercion
from heatsheet.batch.workbook.builtins.coercion import need, only, shown
from heatsheet.batch.workbook.builtins.numeric import rounded
from heatsheet.batch.workbook.builtins.serials import DAY, MONTHS, parts, weekday
from heatsheet.catalog.refusals import CellError

_TOKEN = re.compile(r'(?is)"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|a/p|e[+-]|y+|m+|d+|h+|s+|.')
_COLOUR = re.compile(r"(?i)\[(?:black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]")
_OF_TIME = re.compile(r"(?i)y+|m+|d+|h+|s+|am/pm|a/p|\[(?:h+|m+|s+)\]")
_DECIMAL_COMMA = re.compile(r"[^.]*0,0+(?![^;]*\.).*|.*#\.##0.*")
_DIGITS = ("0", "#", "?")
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_FORM = "in the formats of an English Excel, without fractions and conditions"


def formatted(cell: Any, code: str) -> str:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        elif not _COLOUR.fullmatch(token):
            sections[-1].append(token)
    need(len(sections) <= 4, CellError.VALUE)
    x = coercion.spelled_number(cell) if isinstance(cell, str) else cell or 0.0
    if x is None or isinstance(cell, bool):
        tokens = sections[-1] if len(sections) == 4 or "@" in sections[-1] else ["@"]
        return "".join(coercion.text(cell) if token == "@" else _literal(token) for token in tokens)
    sections = [each for each in sections[:3] if "@" not in each] or [["General"]]
    chosen = 1 if x < 0 and len(sections) > 1 else 2 if x == 0 and len(sections) > 2 else 0
    tokens = sections[chosen]
    if any(map(_OF_TIME.fullmatch, tokens)):
        return _moment(abs(x) if chosen else x, tokens)
    written, is_zero = _number(abs(x), tokens)
    return "-" + written if x < 0 and not chosen and not is_zero else written


def _literal(token: str) -> str:
    if len(token) > 1 and token[0] in '"\\_*':
        return {'"': token[1:-1], "\\": token[1], "_": " ", "*": ""}[token[0]]
    if currency := re.fullmatch(r"\[\$([^-]+)(?:-\w+)?\]", token):
        return currency[1]
    only(len(token) == 1 and token.lower() not in 'abegn"[', _FORM)
    return token


def _general(x: float) -> str:
    """Eleven characters at most."""
    if x and not 1e-4 <= x < 1e11:
        plain = coercion.text(x)
        return (
            plain
            if len(plain) <= 11 and "E" not in plain
            else re.sub(r"\.?0*E", "E", f"{shown(x):.5E}").replace("E-", "E-0" if x > 1e-9 else "E-")
        )
    return f"{rounded(x, max(9 - max(shown(x).adjusted(), 0), 0)).normalize():f}"


def _number(x: float, tokens: list[str]) -> tuple[str, bool]:
    """The text, and whether it shows nothing but zeros."""
    if "general" in map(str.lower, tokens):
        return "".join(_general(x) if token.lower() == "general" else _literal(token) for token in tokens), not x
    skeleton = "".join(token for token in tokens if len(token) == 1)
    only(not _DECIMAL_COMMA.fullmatch(skeleton) and not re.search(r"[0#?] */ *[0-9#?]", skeleton), _FORM)
    size = shown(x).scaleb(2 * tokens.count("%"))
    cut = next((at for at, token in enumerate(tokens) if token.upper() in ("E+", "E-")), len(tokens))
    tokens, exponent = tokens[:cut], tokens[cut:]
    marks = "".join(token if token in ",." else "0" if token in _DIGITS else "x" for token in tokens)
    is_grouped = bool(re.search("0,+0", marks.partition(".")[0]))
    size = size.scaleb(-3 * sum(map(len, re.findall(r"(?<=0),+(?![,0])", marks))))
    marking = {at for found in re.finditer("(?<=0),+", marks) for at in range(*found.span())}
    tokens = [token for at, token in enumerate(tokens) if at not in marking]
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    width, places = (sum(token in _DIGITS for token in side) for side in (before, after))
    ending = ""
    if exponent:
        only(width == 1 or "#" in before, "with one digit, or ##0, before an exponent's point")
        power = size.adjusted() // width * width if size else 0
        power += width if rounded(float(size.scaleb(-power)), places) >= 10**width else 0
        size, sign = size.scaleb(-power), "-" if power < 0 else exponent[0][1].replace("-", "")
        ending = exponent[0][0] + sign + _whole(str(abs(power)), exponent[1:], False)
    digits = rounded(float(size), places)
    whole, _, fraction = f"{digits:f}".partition(".")
    written = _whole(whole.lstrip("0"), before if width or point == len(tokens) else [*before, "#"], is_grouped)
    if point < len(tokens):
        needed = iter(fraction.rstrip("0"))
        written += "." + "".join(next(needed, _padding(each)) if each in _DIGITS else _literal(each) for each in after)
    return written + ending, not digits and bool(width + places)


def _padding(placeholder: str) -> str:
    return {"0": "0", "#": "", "?": " "}[placeholder]


def _whole(digits: str, tokens: list[str], is_grouped: bool) -> str:
    """Fills the placeholders from the right. The first takes all the digits that are left."""
    first = next((at for at, token in enumerate(tokens) if token in _DIGITS), None)
    backwards, count = [], 0
    for at, token in reversed(list(enumerate(tokens))):
        if token not in _DIGITS:
            backwards.append(_literal(token))
            continue
        taken, digits = (digits, "") if at == first else (digits[-1:], digits[:-1])
        for digit in reversed(taken or _padding(token)):
            backwards.append(digit + ("," if is_grouped and count and count % 3 == 0 and digit != " " else ""))
            count += 1
    return "".join(reversed(backwards))


def _moment(x: float, tokens: list[str]) -> str:
    codes = [token.lower() if _OF_TIME.fullmatch(token) else "" for token in tokens]
    places = tokens.count("0")
    only(not places or re.search(rf"(?i)s\]?\.0{{{places}}}", "".join(tokens)), _FORM)
    need(0 <= x < 2_958_466 and "#" not in tokens, CellError.VALUE)
    seconds, share = divmod(int(rounded(x * DAY * 10**places)), 10**places)
    (year, month, day), hour = parts(seconds // DAY), seconds // 3600 % 24
    twelve, fraction = any("/" in code for code in codes), iter(f"{share:0{places}d}")
    pieces = []
    for at, (token, code) in enumerate(zip(tokens, codes, strict=True)):
        last, following = (next(filter(None, side), " ").strip("[")[0] for side in (codes[:at][::-1], codes[at + 1 :]))
        letter, width = code.strip("[")[:1], len(code.strip("[]"))
        if not code:
            piece = next(fraction) if token == "0" else _literal(token)
        elif code[0] == "[":
            piece = f"{seconds // {'h': 3600, 'm': 60, 's': 1}[letter]:0{width}d}"
        elif letter == "a":
            piece = (token if code == "a/p" else "AM/PM").split("/")[hour >= 12]
        elif letter == "y":
            piece = str(year) if width > 2 else str(year)[2:]
        elif letter in "md" and width > 2:
            name = MONTHS[month - 1] if letter == "m" else _DAYS[weekday(seconds // DAY)]
            piece = name[:3] if width == 3 else name[0] if code == "mmmmm" else name
        else:
            minutes = letter == "m" and (last == "h" or following == "s")
            numbers = {"m": month, "d": day, "h": (hour - 1) % 12 + 1 if twelve else hour, "s": seconds % 60}
            piece = f"{seconds // 60 % 60 if minutes else numbers[letter]:0{min(width, 2)}d}"
        pieces.append(piece)
    return "".join(pieces)
