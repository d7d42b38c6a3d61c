"""Dates and times."""

from heatsheet.batch.workbook.builtins.coercion import Failure, doubt_regional, need, number, only
from heatsheet.batch.workbook.builtins.forms import Builtin, always, flat, where
from heatsheet.batch.workbook.builtins.serials import DAY, LAST_YEAR, parts, serial, spelled_moment, weekday
from heatsheet.catalog.kinds import Rows

_FORM = "on dates from March 1900 to 9998"


def _is_date(*serials: float) -> bool:
    return all(61 <= each < 2_958_101 for each in serials)


def _date(year: int, month: int, day: int) -> int:
    need(0 <= year <= LAST_YEAR)
    return serial(year + 1900 if year < 1900 else year, month, day)


def _month_end(start: float, months: float) -> int:
    year, month, _ = parts(start)
    return serial(year, month + int(months) + 1, 0)


def months_later(start: float, months: float) -> int:
    year, month, day = parts(start)
    return min(serial(year, month + int(months), 1) + day - 1, _month_end(start, months))


def _days(end: float, start: float) -> int:
    parts(end), parts(start)
    return int(end) - int(start)


def days_360(start: float, end: float, european: bool = False) -> int:
    start, end = (round(each * DAY) // DAY for each in (start, end))
    (year1, month1, day1), (year2, month2, day2) = parts(start), parts(end)
    day1 = 30 if day1 == 31 or (not european and month1 == 2 and parts(start + 1)[2] == 1) else day1
    day2 = 30 if day2 == 31 and (european or day1 == 30) else day2
    return 360 * (year2 - year1) + 30 * (month2 - month1) + day2 - day1


def _weekday(day: float, kind: int = 1) -> int:
    first = {1: 6, 2: 0, 3: 0, **{11 + n: n for n in range(7)}}
    need(kind in first and parts(day))
    return (weekday(day) - first[kind]) % 7 + (kind != 3)


def _time(hours: int, minutes: int, seconds: int) -> float:
    need(max(hours, minutes, seconds) < 32_768 and (total := 3600 * hours + 60 * minutes + seconds) >= 0)
    return total % DAY / DAY


def _clock(unit: int, most: int) -> Builtin:
    def compute(time: float) -> int:
        parts(time)
        return round(time % 1 * DAY) // unit % most

    return Builtin("number", compute)


def _moment(text: str) -> float:
    if (found := spelled_moment(text.strip())) is None:
        doubt_regional(text)
        raise Failure
    return found


def _date_value(text: str) -> int:
    only("-" in text or ":" not in text, "on a text with a date")
    return int(_moment(text))


def _holidays(rows: Rows | None) -> list[int]:
    return [int(number(cell)) for cell in flat(rows or []) if cell is not None]


def _working_days(start: float, end: float, holidays: Rows | None = None) -> int:
    parts(start), parts(end)
    days = range(int(min(start, end)), int(max(start, end)) + 1)
    free = set(_holidays(holidays))
    return sum(weekday(day) < 5 and day not in free for day in days) * (1 if int(start) <= int(end) else -1)


def _working_day(start: float, count: float, holidays: Rows | None = None) -> int:
    day, left, free = int(start), abs(int(count)), set(_holidays(holidays))
    need(left < 3_000_000 and parts(day))
    while left:
        day += 1 if count > 0 else -1
        left -= weekday(day) < 5 and day not in free
    parts(day)
    return day


def _interval(start: float, end: float, unit: str) -> int:
    need(start <= end and unit.upper() in ("D", "M", "Y", "YM", "MD", "YD"))
    only(unit.upper() not in ("MD", "YD"), 'in "D", "M", "Y" and "YM"')
    (year1, month1, day1), (year2, month2, day2) = parts(start), parts(end)
    months = 12 * (year2 - year1) + month2 - month1 - (day2 < day1)
    return {"D": int(end) - int(start), "M": months, "Y": months // 12, "YM": months % 12}[unit.upper()]


FORMS = {
    "NOW TODAY": Builtin("", direct=always),
    "DATE": Builtin("whole whole whole", _date),
    "YEAR": Builtin("number", lambda day: parts(day)[0]),
    "MONTH": Builtin("number", lambda day: parts(day)[1]),
    "DAY": Builtin("number", lambda day: parts(day)[2]),
    "WEEKDAY": Builtin("number whole?", _weekday),
    "ISOWEEKNUM": Builtin("number", where(_is_date, _FORM)),
    "WEEKNUM": Builtin("number whole?", where(lambda day, kind=1: _is_date(day) and kind in (1, 2, 21), _FORM)),
    "DAYS": Builtin("number number", _days),
    "DAYS360": Builtin("number number truth?", days_360),
    "DATEDIF": Builtin("number number text", _interval),
    "EDATE": Builtin("strict strict", months_later),
    "EOMONTH": Builtin("strict strict", _month_end),
    "NETWORKDAYS": Builtin("strict strict array=", _working_days),
    "WORKDAY": Builtin("strict strict array=", _working_day),
    "YEARFRAC": Builtin("strict strict whole?", where(lambda start, end, basis=0: _is_date(start, end), _FORM)),
    "DATEVALUE": Builtin("text", _date_value),
    "TIMEVALUE": Builtin("text", lambda text: _moment(text) % 1),
    "TIME": Builtin("whole whole whole", _time),
    "HOUR": _clock(3600, 24),
    "MINUTE": _clock(60, 60),
    "SECOND": _clock(1, 60),
}
