"""Dates in a workbook as its program shows them, and so as they stand in its CSV or PDF."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from dupfinder.kinds.documents.document import Document

_MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_CODE = re.compile(r'"[^"]*"|\[[^]]*]|[\\_*].|am/pm|a/p|y+|m+|d+|h+|s+|.', re.IGNORECASE)
_NOT_SUPPORTED = re.compile(r"\[[hms]+]|s\.0|\[\$-(?:F[48]00|x-sys)|^general$|^$", re.IGNORECASE)
_ISO_DATE = re.compile(r"(?<![^\t\n])(\d{4}-\d\d-\d\d)( \d\d:\d\d:\d\d)?(?![^\t\n])")
# What the usual regions make of a date whose format the workbook leaves to the system.
_REGIONAL_FORMATS = (
    *("m/d/yyyy", "mm/dd/yyyy", "m/d/yy", "mm/dd/yy", "dd/mm/yyyy", "d/mm/yyyy", "d/m/yyyy"),
    *("dd/mm/yy", "dd.mm.yyyy", "d.m.yyyy", "dd.mm.yy", "dd-mm-yyyy", "d-m-yyyy", "yyyy/m/d"),
    *("yyyy/mm/dd", "d-mmm-yy", "dd-mmm-yy"),
)
_LONGEST_TEXT = 1 << 20  # characters; writing a longer one in all these ways takes too long
_WORKBOOKS = ("XLSX", "XLS")  # an ODS stores each cell as it is shown


def date_as_shown(iso: str, number_format: str) -> str:
    """Apply a spreadsheet's number format to an ISO date. Where that fails, it stays ISO."""
    try:
        moment = datetime.fromisoformat(iso if "-" in iso else f"1900-01-01 {iso}")
    except ValueError:
        return iso
    if _NOT_SUPPORTED.search(number_format):
        return iso
    codes = _CODE.findall(number_format.partition(";")[0])
    letters = [code[0].lower() for code in codes]
    fields = [n for n, letter in enumerate(letters) if letter in "ymdhs"]
    for before, here, after in zip([None, *fields], fields, [*fields[1:], None], strict=False):
        follows_hours = before is not None and letters[before] == "h"
        precedes_seconds = after is not None and letters[after] == "s"
        if codes[here].lower() in ("m", "mm") and (follows_hours or precedes_seconds):
            codes[here] = "n" * len(codes[here])  # minutes, and not the month
    is_twelve_hour = any(code.lower() in ("am/pm", "a/p") for code in codes)
    return "".join(_field(code, moment, is_twelve_hour) for code in codes)


def _field(code: str, moment: datetime, is_twelve_hour: bool) -> str:
    hour = (moment.hour % 12 or 12) if is_twelve_hour else moment.hour
    numbers = {
        "m": moment.month,
        "d": moment.day,
        "h": hour,
        "n": moment.minute,
        "s": moment.second,
    }
    match code.lower():
        case "y" | "yy":
            return f"{moment.year % 100:02}"
        case "yyy" | "yyyy":
            return str(moment.year)
        case "mmm" | "mmmm" | "ddd" | "dddd" as named:
            name = _MONTHS[moment.month - 1] if named[0] == "m" else _DAYS[moment.weekday()]
            return name[:3] if len(named) == len("mmm") else name
        case "am/pm" | "a/p":
            return ("AM" if moment.hour < 12 else "PM")[: code.index("/")]
        case number if number[0] in numbers:
            return str(numbers[number[0]]).zfill(len(number))
    return {'"': code[1:-1], "\\": code[1:], "[": "", "*": "", "_": " "}.get(code[0], code)


def regional_readings(document: Document) -> Iterator[str]:
    """Yield a workbook's text with its ISO dates written as each region writes them."""
    if document.format not in _WORKBOOKS or len(document.text) > _LONGEST_TEXT:
        return
    pieces = _ISO_DATE.split(document.text)  # text, date, time, text, ...
    dates = pieces[1::3]
    pieces[2::3] = [(time or "").removesuffix(":00") for time in pieces[2::3]]
    for number_format in _REGIONAL_FORMATS if dates else ():
        shown = {date: date_as_shown(date, number_format) for date in set(dates)}
        pieces[1::3] = map(shown.__getitem__, dates)
        yield "".join(pieces)


def with_dates_like(document: Document, other: Document) -> Document:
    """Return a workbook in the regional reading that has the most in common with the other."""
    if document.format not in _WORKBOOKS or other.format == document.format:
        return document
    words = set(other.text.split())
    readings = [document.text, *regional_readings(document)]
    return replace(document, text=min(readings, key=lambda text: len(set(text.split()) - words)))
