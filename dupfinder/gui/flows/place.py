"""What the next start needs beside the saved review: the user's place, and the marked folders."""

import contextlib

from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.results.page import Tab


def remember_place(context: Context) -> None:
    review, page = context.review, context.page
    if not review.is_open or review.findings.demo:
        return
    line = page.list.current()
    page.filters.settle()
    place = {
        "review": review.token,
        "tab": page.tab.name,
        "file": line.row.path if line else "",
        "filter": page.filters.state(),
        "look_alikes": context.actions[Do.LOOK_ALIKES].isChecked(),
        "closed": sorted(page.list.lines.closed),
        "scrolled": page.list.verticalScrollBar().value(),
    }
    context.preferences.store(place=place)


def return_to_place(context: Context) -> None:
    """Restore the tab, filter and selection. Stay on the overview if those do not fit."""
    page, place = context.page, context.preferences.table("place")
    if place.get("review") != context.review.token:
        return
    with contextlib.suppress(KeyError, TypeError, ValueError, OverflowError):
        page.show_tab(Tab[place["tab"]])
        if context.review.findings.options.look_alikes and not place["look_alikes"]:
            context.actions[Do.LOOK_ALIKES].trigger()
        page.filters.restore(place["filter"])
        if place["closed"]:
            page.list.lines.close_only(set(place["closed"]))
        page.list.updateGeometries()
        page.list.verticalScrollBar().setValue(place["scrolled"])
        page.list.go_to(page.list.lines.position_of(place["file"]) or 0)


def remember_marked_folders(context: Context) -> None:
    review = context.review
    if review.is_open and not review.findings.demo:
        folders = review.findings.marked_folders()
        stored, wanted = (
            context.preferences.table("marked"),
            {"review": review.token, "folders": folders},
        )
        if stored != wanted and (folders or stored.get("folders")):
            context.preferences.store(marked=wanted)


def remembered_folders(context: Context, token: str | None = None) -> dict[str, str]:
    """Return the marked folders of the review with this token, or of whichever was saved last."""
    stored = context.preferences.table("marked")
    folders = stored.get("folders") if token in (None, stored.get("review")) else None
    return dict(folders) if isinstance(folders, dict) else {}
