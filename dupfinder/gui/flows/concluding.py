"""Saying how a job on many files ended, with the files that it had to leave."""

from collections.abc import Sequence
from functools import partial

from dupfinder.gui import wording
from dupfinder.gui.banner import Offer
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.reasons import show_reasons
from dupfinder.review.change import Refusal
from dupfinder.wording.translation import tr, trn


def conclude(
    context: Context,
    said: Sequence[str],
    refused: Sequence[Refusal],
    title: str,
    offers: Sequence[Offer] = (),
) -> None:
    """Show the outcome on the banner. `title` heads the list of the files that were refused."""
    if refused:
        first = trn(
            "{name} was left as it is: {reason}.",
            "{n} were left as they are, such as {name}: {reason}.",
            len(refused),
            name=wording.quoted_name(refused[0].path),
            reason=wording.text_of(refused[0].reason),
        )
        rows = [(refusal.path, wording.text_of(refusal.reason)) for refusal in refused]
        details = partial(show_reasons, context.window, title, rows, context.review.findings.base)
        said, offers = [*said, first], [*offers, (tr("Details"), details)]
    context.banner.say("warning" if refused else "good", " ".join(filter(None, said)), *offers)
