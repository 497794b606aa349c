"""Checking the values of arguments, before any work is done."""

import dataclasses
import os
import re
from argparse import Namespace
from typing import Any

from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import Problem
from dupfinder.wording.translation import tr

_SIZE = re.compile(r"(\d{1,15}(?:[.,]\d+)?) ?([kmgt]?)(i?)b?", re.IGNORECASE)


class WrongCall(DupfinderError):
    """The arguments make no sense, and nothing was done."""


def options_of(call: Namespace) -> Options:
    given = {field.name: getattr(call, field.name, None) for field in dataclasses.fields(Options)}
    chosen: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value
        for name, value in given.items()
        if value is not None
    }
    try:
        return Options(**chosen)
    except DupfinderError as error:
        raise WrongCall(error.message) from error


def named(text: str) -> str:
    """Refuse an empty name, as an unset shell variable gives: it must not mean this folder."""
    if not text:
        raise WrongCall(tr("a file or folder name is empty"))
    return text


def folder(text: str) -> str:
    if not os.path.isdir(named(text)):
        cause = Problem.IS_A_FILE if os.path.exists(text) else Problem.NO_SUCH_FOLDER
        raise WrongCall(Failure.OF_PATH.of(path=text, cause=cause))
    return text


def file(text: str) -> str:
    if os.path.isdir(named(text)) or not os.path.exists(text):
        cause = Problem.IS_A_FOLDER if os.path.exists(text) else Problem.NO_SUCH_FILE
        raise WrongCall(Failure.OF_PATH.of(path=text, cause=cause))
    return text


def percent(text: str) -> float:
    try:
        return float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        raise WrongCall(Failure.BAD_THRESHOLD.of(value=f"'{text}'")) from None


def size(text: str) -> int:
    """Read a size such as 500k, 2M or 1.5 GB. As everywhere here, a kilobyte is 1,000 bytes."""
    if not (found := _SIZE.fullmatch(text.strip())):
        raise WrongCall(Failure.BAD_SIZE.of(value=text))
    number, prefix, binary = found.groups()
    unit: int = (1024 if binary else 1000) ** (" kmgt".index(prefix.lower() or " "))
    return round(float(number.replace(",", ".")) * unit)


def keep_rules(text: str) -> list[str]:
    rules: list[str] = []
    for part in text.split(","):
        if rules and _names_no_folder(rules[-1]):  # the comma was part of the folder's name
            rules[-1] += f",{part}"
        else:
            rules.append(part.lstrip())
    if _names_no_folder(rules[-1]):
        raise WrongCall(tr("the rule {rule} names no folder that exists", rule=rules[-1]))
    return [rule.rstrip() for rule in rules]


def _names_no_folder(rule: str) -> bool:
    name, _, value = rule.partition(":")
    return name == "folder" and bool(value) and not os.path.isdir(os.path.expanduser(value))
