"""Documents: formats to text, text to shingles, and comparing two."""

from dupfinder.kinds import pictures
from dupfinder.kinds.documents import forms, sniff
from dupfinder.kinds.documents.wording import DocumentLabel
from dupfinder.kinds.protocol import KindSpec, Previews
from dupfinder.model import Traits


def _previews(traits: Traits) -> Previews:
    pages = pictures.SPEC.previews(traits).image if traits.format == "PDF" else ""
    return Previews(image=pages, text=f"{__name__}.preview")


SPEC = KindSpec(
    label=DocumentLabel.KIND,
    counted=DocumentLabel.COUNTED,
    signature=DocumentLabel.SIGNATURE,
    size_limit=sniff.size_limit,
    matcher=f"{__name__}.matcher:DocumentMatcher",
    previews=_previews,
    version=8,
    libraries=("chardet", "lxml", "office-oxide", "olefile", "pypdf", "pypdfium2"),
    latest_is_best=True,
    is_same_form=forms.is_same_form,
)
