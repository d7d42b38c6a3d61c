"""Dates as the serial numbers of a workbook. The 1900 system has a day 0, and a 29 February that never was."""

import datetime
import re
from contextvars import ContextVar

LAST_YEAR = 9999
DAY = 86_400
MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
date_system: ContextVar[str] = ContextVar("date_system", default="1900")

_FALSE_LEAP_DAY = 60
_TIME = re.compile(r"(?i)(\d{1,4})(?::([0-5]?\d)(?::([0-5]?\d))?)?(?: ([AP])M)?")
_ISO_DATE = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d?)-(?P<day>\d\d?)")
_NAMED_DATE = re.compile(r"(?P<day>\d\d?)[- ](?P<month>[A-Za-z]{3,9})[- ](?P<year>\d{4})")


def _epoch() -> int:
    return (datetime.date(1904, 1, 1) if date_system.get() == "1904" else datetime.date(1899, 12, 30)).toordinal()


def serial(year: int, month: int, day: int) -> int:
    """Months and days may overflow. ValueError outside the calendar."""
    years, month = divmod(month - 1, 12)
    first = datetime.date(year + years, month + 1, 1).toordinal() - _epoch()
    if date_system.get() == "1900" and first <= _FALSE_LEAP_DAY:
        first -= 1
    parts(first + day - 1)
    return first + day - 1


def parts(number: float) -> tuple[int, int, int]:
    """The year, month and day. ValueError outside the calendar."""
    if number < 0:
        raise ValueError(number)
    days = int(number)
    if date_system.get() == "1900" and days <= _FALSE_LEAP_DAY:
        return (1900, 1, days) if days <= 31 else (1900, 2, days - 31)
    date = datetime.date.fromordinal(_epoch() + days)
    return date.year, date.month, date.day


def weekday(number: float) -> int:
    """0 is Monday."""
    return (_epoch() + int(number) - 1) % 7


def spelled_moment(text: str) -> float | None:
    """A date or a time in a spelling that cannot be read in two ways."""
    date, days = _ISO_DATE.match(text) or _NAMED_DATE.match(text), 0
    if date:
        named = [n for n, name in enumerate(MONTHS, 1) if date["month"].title() in (name, name[:3])]
        if not (named or date["month"].isdigit()):
            return None
        given = int(date["year"]), named[0] if named else int(date["month"]), int(date["day"])
        try:
            if parts(days := serial(*given)) != given:
                return None
        except ValueError:
            return None
        if not (text := text[date.end() :]):
            return float(days)
    time = _TIME.fullmatch(text.removeprefix(" "))
    if not time or not (time[2] or time[4]) or (time[4] and int(time[1]) > 12):
        return None
    hours = int(time[1]) % 12 + 12 * (time[4].upper() == "P") if time[4] else int(time[1])
    return days + (hours * 3600 + int(time[2] or 0) * 60 + int(time[3] or 0)) / DAY
