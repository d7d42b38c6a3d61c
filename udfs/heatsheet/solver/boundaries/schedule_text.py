"""The three spellings of a schedule. Each is used when the one before would be too long for a cell."""

import base64
import re
import zlib

import numpy as np

from heatsheet.catalog.text import WRITTEN_NUMBER, write_number

Entries = tuple[tuple[float, str], ...]
"""Each row's time, and the text of its boundary."""

_READABLE = 4000
"""Characters. Nobody reads a longer text, so it may as well be a table."""
_MOST_UNPACKED = 1_000_000
"""Bytes: more than any schedule within the limits has."""
_TIME_BYTES = 8
_SCHEDULE = re.compile(rf"(schedule|table|packed)\[([^\[\]]*?)(?: \| period=({WRITTEN_NUMBER}))?\]")
_VALUE = re.compile(f"(?<==){WRITTEN_NUMBER}")
_SLOT = re.compile(r"\$([0-9]+)")


def write_schedule(entries: Entries, period: float, room: int) -> str:
    """Exact where that fits in `room` characters, and otherwise with seven digits of each value."""
    ending = f" | period={write_number(period)}]" if period else "]"
    text = "schedule[" + " | ".join(f"{write_number(time)}: {terms}" for time, terms in entries) + ending
    if len(text) <= min(room, _READABLE):
        return text
    forms, rows = _tabulated(entries)
    head = " | ".join(forms) + " @ "
    text = f"table[{head}{', '.join(' '.join(map(write_number, row)) for row in rows)}{ending}"
    return text if len(text) <= room else f"packed[{head}{_packed(rows)}{ending}"


def read_schedule(text: str) -> tuple[Entries, float]:
    """The entries, and the period or 0. ValueError if the text is no schedule."""
    match = _SCHEDULE.fullmatch(text)
    if not match:
        raise ValueError(text)
    spelling, body, period = match.groups()
    if spelling == "schedule":
        pairs = (entry.split(": ", 1) for entry in body.split(" | "))
        return tuple((_number(time), terms) for time, terms in pairs), float(period or 0)
    head, data = body.split(" @ ")
    forms = [_SLOT.sub(r"{\1}", form) for form in head.split(" | ") if "{" not in form]
    try:
        rows = _unpacked(data) if spelling == "packed" else [[*map(_number, row.split())] for row in data.split(", ")]
        entries = []
        for time, *values in rows:
            form = forms[int(values.pop()) if len(forms) > 1 else 0]
            # The slots count from 1.
            entries.append((time, form.format("", *map(write_number, values))))
    except (IndexError, OverflowError, zlib.error) as error:
        raise ValueError(text) from error
    return tuple(entries), float(period or 0)


def _number(text: str) -> float:
    if not re.fullmatch(WRITTEN_NUMBER, text):
        raise ValueError(text)
    return float(text)


def _tabulated(entries: Entries) -> tuple[list[str], list[list[float]]]:
    """Each form of boundary once, with $n for a number that varies; and rows of time, those numbers and the form."""
    by_form: dict[str, list[int]] = {}
    for row, (_, terms) in enumerate(entries):
        by_form.setdefault(_VALUE.sub("{}", terms), []).append(row)
    forms = []
    rows = [[time] for time, _ in entries]
    for number, (form, members) in enumerate(by_form.items()):
        columns = list(zip(*(_VALUE.findall(entries[row][1]) for row in members), strict=True))
        varying = list(dict.fromkeys(column for column in columns if len(set(column)) > 1))
        forms.append(form.format(*(f"${varying.index(each) + 1}" if each in varying else each[0] for each in columns)))
        for nth, row in enumerate(members):
            rows[row] += [float(column[nth]) for column in varying]
            if len(by_form) > 1:
                rows[row].append(float(number))
    return forms, rows


def _packed(rows: list[list[float]]) -> str:
    """Times keep all their digits. Like bytes are put side by side, which compresses them."""
    width = max(map(len, rows))
    # A short row is padded with its last number, which is its form's.
    table = np.array([row[:-1] + row[-1:] * (1 + width - len(row)) for row in rows])
    columns = [table[:, 0].astype("<f8"), *(column.astype("<f4") for column in table.T[1:])]
    data = b"".join(column.view(np.uint8).reshape(len(rows), -1).T.tobytes() for column in columns)
    return f"{len(rows)} {base64.urlsafe_b64encode(zlib.compress(data, 9)).decode()}"


def _unpacked(text: str) -> list[list[float]]:
    count, data = text.split(" ")
    unpacked = zlib.decompressobj().decompress(base64.urlsafe_b64decode(data), _MOST_UNPACKED)
    planes = np.frombuffer(unpacked, np.uint8).reshape(-1, int(count)).T
    times = planes[:, :_TIME_BYTES].copy().view("<f8")
    values = planes[:, _TIME_BYTES:].copy().view("<f4")
    # The shortest spelling of a single-precision number brings back 0.9 or 21.35 exactly.
    return np.hstack([times, values.astype(str).astype(float)]).tolist()
