"""`dupfinder cache`, `decisions`, `protected` and `kept`: looking at the stored state."""

import time
from argparse import Namespace

from dupfinder.cli import terminal
from dupfinder.cli.values import WrongCall
from dupfinder.files.identity import is_or_lies_in
from dupfinder.kinds.registry import SPECS
from dupfinder.model.errors import DupfinderError
from dupfinder.review import decisions as decided
from dupfinder.review.change import Change
from dupfinder.review.choices import load_choices, record_choices
from dupfinder.store import scans
from dupfinder.store.cache_file import cache_info, clear_cache
from dupfinder.system.paths import composed, real_path
from dupfinder.wording.display import counted, size_text
from dupfinder.wording.terms import localised


def cache(call: Namespace) -> int:
    if call.action == "clear":
        clear_cache()
        terminal.say("The cache is empty. Decisions and the journal were not touched.")
        return terminal.DONE
    info = cache_info()
    kinds = localised(
        *(SPECS[kind].counted.of(count=info.kinds.get(kind, 0)) for kind in sorted(SPECS))
    )
    terminal.say(
        f"Place:        {info.path}",
        f"Size:         {size_text(info.size)}",
        f"Files:        {info.files:,} ({kinds})",
        f"Comparisons:  {info.verdicts:,}",
    )
    return terminal.DONE


def decisions(call: Namespace) -> int:
    if (call.action == "forget") != (call.number is not None):
        raise WrongCall("`decisions forget` takes a NUMBER, and `list` and `clear` take none")
    if call.action == "clear":
        decided.clear_decisions()
        terminal.say("Forgot every decision.")
    elif call.action == "forget":
        if call.number not in (entry.id for entry in decided.list_decisions()):
            raise DupfinderError(f"there is no decision {call.number}")
        decided.forget(call.number)
        terminal.say(f"Forgot decision {call.number}.")
    elif entries := decided.list_decisions():
        for number, made, decision in entries:
            day = time.strftime("%Y-%m-%d", time.localtime(made))
            terminal.say(f"{number}: not duplicates, {day}", *(f"  {p}" for p in decision.paths))
    else:
        terminal.say('Nothing has been declared "not duplicates".')
    return terminal.DONE


def _typed(path: str) -> str:
    return composed(real_path(path))


def kept(call: Namespace) -> int:
    if (call.action == "lift") != bool(call.path):
        raise WrongCall("`kept lift` takes a FILE or a FOLDER, and `list` takes none")
    paths = sorted(load_choices().kept)
    if call.action == "list":
        terminal.say(*paths or ["No file has been kept by hand."])
    elif released := tuple(p for p in paths if is_or_lies_in(composed(p), _typed(call.path))):
        record_choices(Change(released=released))
        terminal.say(f"Rules may mark {counted(len(released), 'file')} again, from the next scan.")
    else:
        raise DupfinderError(f"{call.path} is not among those that `dupfinder kept` lists")
    return terminal.DONE


def protected(call: Namespace) -> int:
    if (call.action == "lift") != bool(call.folder):
        raise WrongCall("`protected lift` takes a FOLDER, and `list` takes none")
    if call.action == "list":
        terminal.say(*scans.protected_folders() or ["No folder is protected."])
    elif scans.lift_protection(call.folder):
        terminal.say(f"{call.folder} is no longer protected. Scan again to mark files in it.")
    else:
        raise DupfinderError(f"{call.folder} is not among those that `dupfinder protected` lists")
    return terminal.DONE
