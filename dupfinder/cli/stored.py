"""`dupfinder cache`, `decisions`, `protected` and `kept`: looking at the stored state."""

import time
from argparse import Namespace

from dupfinder.cli import listing, terminal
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
from dupfinder.wording.display import size_text
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import number, tr


def cache(call: Namespace) -> int:
    if call.action == "clear":
        clear_cache()
        terminal.say(tr("The cache is empty. Your decisions and the history were not touched."))
        return terminal.DONE
    info = cache_info()
    kinds = localised(
        *(SPECS[kind].counted.of(count=info.kinds.get(kind, 0)) for kind in sorted(SPECS))
    )
    facts = (
        (tr("Place"), str(info.path)),
        (tr("Size"), size_text(info.size)),
        (tr("Files"), f"{number(info.files)} ({kinds})"),
        (tr("Comparisons"), number(info.verdicts)),
    )
    terminal.say(*listing.aligned(facts, 14))
    return terminal.DONE


def decisions(call: Namespace) -> int:
    if (call.action == "forget") != (call.number is not None):
        raise WrongCall(tr("`decisions forget` takes a NUMBER, and `list` and `clear` take none"))
    if call.action == "clear":
        decided.clear_decisions()
        terminal.say(tr("Forgot every decision."))
    elif call.action == "forget":
        if call.number not in (entry.id for entry in decided.list_decisions()):
            raise DupfinderError(tr("there is no decision {number}", number=call.number))
        decided.forget(call.number)
        terminal.say(tr("Forgot decision {number}.", number=call.number))
    elif entries := decided.list_decisions():
        for place, made, decision in entries:
            day = time.strftime("%Y-%m-%d", time.localtime(made))
            title = tr("{number}: not duplicates, {day}", number=place, day=day)
            terminal.say(title, *(f"  {p}" for p in decision.paths))
    else:
        terminal.say(tr('Nothing has been declared "not duplicates".'))
    return terminal.DONE


def _typed(path: str) -> str:
    return composed(real_path(path))


def kept(call: Namespace) -> int:
    if (call.action == "lift") != bool(call.path):
        raise WrongCall(tr("`kept lift` takes a FILE or a FOLDER, and `list` takes none"))
    paths = sorted(load_choices().kept)
    if call.action == "list":
        terminal.say(*paths or [tr("No file has been kept by hand.")])
    elif released := tuple(p for p in paths if is_or_lies_in(composed(p), _typed(call.path))):
        record_choices(Change(released=released))
        files = listing.files_text(len(released))
        terminal.say(tr("{files} can be marked again, from the next scan.", files=files))
    else:
        raise DupfinderError(
            tr("{path} is not among those that `dupfinder kept` lists", path=call.path)
        )
    return terminal.DONE


def protected(call: Namespace) -> int:
    if (call.action == "lift") != bool(call.folder):
        raise WrongCall(tr("`protected lift` takes a FOLDER, and `list` takes none"))
    if call.action == "list":
        terminal.say(*scans.protected_folders() or [tr("No folder is protected.")])
    elif scans.lift_protection(call.folder):
        terminal.say(
            tr(
                "{folder} is no longer protected. Scan again to mark files in it.",
                folder=call.folder,
            )
        )
    else:
        raise DupfinderError(
            tr("{path} is not among those that `dupfinder protected` lists", path=call.folder)
        )
    return terminal.DONE
