"""Sorting a video's tags into those that only tell how it was saved, and those worth keeping."""

import re
from collections.abc import Iterator, Mapping

from dupfinder.kinds.videos.wording import VideoPart

DATE_KEY = "creation_time"
# The saving program, and what it works out from the streams.
_HARMLESS = re.compile(
    r"major_brand|minor_version|compatible_brands|encoder|encoder_options|software|handler_name"
    r"|vendor_id|duration|bps|number_of_(frames|bytes)|_statistics_\w+"
)
_LANGUAGE_SUFFIX = re.compile(r"-[a-z]{3}$")
_KINDS = (
    (re.compile(r"location|gps|xyz"), VideoPart.PLACE),
    (re.compile(r"date"), VideoPart.DATE),
    (re.compile(r"make|model|manufacturer|firmware|lens|camera|android|apple"), VideoPart.CAMERA),
    (re.compile(r"title|comment|descr|rating|keyword|artist|author|album"), VideoPart.TITLE),
)
_DEFAULT_LANGUAGES = ("und", "eng")  # which phones write, whatever is spoken
_NUMBER = re.compile(r"[+-]\d+\.?\d*")
_PLACE_DECIMALS = 4  # ten metres, to which MP4 rounds a position
_UNSET_CLOCKS = ("1904", "1970", "2001-01-01T00:00:00")  # where the formats start counting


def tag_parts(tags: Mapping[str, str]) -> Iterator[tuple[VideoPart, object]]:
    """Yield each tag that a copy would have to have too, in a form that any container keeps."""
    for name, text in tags.items():
        key, value = _LANGUAGE_SUFFIX.sub("", name.lower()), text.strip()
        if not value or key == DATE_KEY or _HARMLESS.fullmatch(key):
            continue
        if key == "language" and value in _DEFAULT_LANGUAGES:
            continue
        kind = next((kind for pattern, kind in _KINDS if pattern.search(key)), VideoPart.TAG)
        if kind is VideoPart.PLACE and len(numbers := _NUMBER.findall(value)) >= 2:
            position = [round(float(number), _PLACE_DECIMALS) for number in numbers]
            if any(position):
                yield kind, position
        else:
            yield kind, (key, value)


def date_of(*all_tags: Mapping[str, str]) -> str:
    """Return the earliest time of creation in ISO form, to the second; empty if there is none."""
    dates = (text for tags in all_tags for name, text in tags.items() if name.lower() == DATE_KEY)
    times = (date.replace(" ", "T")[:19] for date in dates)
    return min((time for time in times if not time.startswith(_UNSET_CLOCKS)), default="")
