"""A kind for `test_new_kind`. A toy is a set of bytes, in any order, after a signature."""

from dupfinder.kinds.protocol import KindSpec, Previews
from dupfinder.wording.terms import Term

MAGIC = b"\0TOY"


class ToyWords(Term):
    KIND = "Toys"
    COUNTED = "{count:,} toy", "{count:,} toys"
    SIGNATURE = "The bytes of each toy."
    ONLY_HERE = "{count:,} byte only here", "{count:,} bytes only here"


SPEC = KindSpec(
    label=ToyWords.KIND,
    counted=ToyWords.COUNTED,
    signature=ToyWords.SIGNATURE,
    size_limit=lambda head, path: 1000 if head.startswith(MAGIC) else None,
    matcher=f"{__name__}.matcher:ToyMatcher",
    previews=lambda traits: Previews(),
    version=1,
    libraries=(),
)
