"""`dupfinder cache`, `decisions` and `protected`: looking at the stored state, and clearing it."""

import time
from argparse import Namespace

from dupfinder.cli import terminal
from dupfinder.cli.values import WrongCall
from dupfinder.model.errors import DupfinderError
from dupfinder.review import decisions as decided
from dupfinder.store import scans
from dupfinder.store.cache_file import cache_info, clear_cache
from dupfinder.wording.display import counted, size_text


def cache(call: Namespace) -> int:
    if call.action == "clear":
        clear_cache()
        terminal.say("The cache is empty. Decisions and the journal were not touched.")
        return terminal.DONE
    info = cache_info()
    kinds = f"{counted(info.documents, 'document')}, {counted(info.pictures, 'picture')}"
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


def protected(call: Namespace) -> int:
    if (call.action == "lift") != bool(call.folder):
        raise WrongCall("`protected lift` takes a FOLDER, and `list` takes none")
    if call.action == "list":
        terminal.say(*scans.recorded_folders().protected or ["No folder is protected."])
    elif scans.lift_protection(call.folder):
        terminal.say(f"{call.folder} is no longer protected. Scan again to mark files in it.")
    else:
        raise DupfinderError(f"{call.folder} is not among those that `dupfinder protected` lists")
    return terminal.DONE
