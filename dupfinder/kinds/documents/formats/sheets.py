"""What the spreadsheet formats share: one spelling for formulas, values and sheet names."""

import re
from datetime import datetime, timedelta

from dupfinder.kinds.documents.document import unshown

_DAY_ZERO = datetime(1899, 12, 30)
_DEFAULT_NAME = re.compile(
    r"(sheet|tabelle|feuil|feuille|hoja|foglio|blad|planilha|arkusz|лист|工作表) ?\d*",
    re.IGNORECASE,
)


def formula_item(row: int, column: int, formula: str) -> str:
    """Spell a formula with its cell's address. Rows and columns count from 0."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}: ={formula}"


def value_item(value: float) -> str:
    return unshown(f"{value:.15g}")  # spreadsheets keep 15 digits


def chosen_name(name: str) -> str:
    """Return a sheet's name, or nothing if it is the program's default."""
    return "" if _DEFAULT_NAME.fullmatch(name) else name


def moment_item(moment: str) -> str:
    """Convert an ISO date to the number of days that Excel stores for it."""
    try:
        return value_item((datetime.fromisoformat(moment) - _DAY_ZERO) / timedelta(days=1))
    except (ValueError, TypeError):  # a duration, or a time with a zone
        return unshown(moment)
