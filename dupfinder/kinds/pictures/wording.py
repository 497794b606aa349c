"""What is said of pictures."""

from dupfinder.wording.terms import Term


class PictureLabel(Term):
    KIND = "Pictures"
    COUNTED = "{count:,} picture", "{count:,} pictures"
    SIGNATURE = "Each picture is boiled down to a short signature of its small details."


class PictureDifference(Term):
    """What a note says of a picture, compared to another."""

    # How it is framed
    CROPPED = "cropped"
    SHOWS_MORE = "shows more of the picture"
    FRAMED_DIFFERENTLY = "framed differently"
    SHIFTED = "slightly shifted"
    TURNED = "turned"
    TILTED = "tilted"
    STRAIGHTENED = "straightened"
    MIRRORED = "mirrored"
    SQUASHED = "squashed"
    STRETCHED = "stretched"
    # What lies around it
    FRAMED = "framed"
    CAPTIONED = "captioned"
    IN_SCREENSHOT = "inside a screenshot"
    PHOTOGRAPHED = "photographed from a print"
    NOTHING_AROUND = "the picture alone, with nothing around it"
    # What it shows
    OTHER_TEXT = "the same layout with other content"
    MUCH_DIFFERS = "much of the picture differs"
    PART_DIFFERS = "part of the picture differs"
    WITH_ADDITION = "with a watermark or other addition"
    WITHOUT_ADDITION = "without the other's addition"
    OTHER_MOMENT = "taken at another moment"
    # Its tones
    BLACK_AND_WHITE = "black and white"
    IN_COLOUR = "in colour"
    OTHER_COLOURS = "other colours"
    LIGHTER = "lighter"
    DARKER = "darker"
    BLURRIER = "blurrier"
    SHARPER = "sharper"
    GRAINIER = "grainier"
    SMOOTHER = "smoother"
    # How it was saved
    SMALLER = "smaller: {width} x {height} of {other_width} x {other_height}"
    LARGER = "larger: {width} x {height}, not {other_width} x {other_height}"
    ENLARGED = "enlarged: {width} x {height} from {other_width} x {other_height}"
    LESS_COMPRESSED = "less compressed"
    MORE_COMPRESSED = "more compressed"
    SAVED_AGAIN = "saved again"
    CUT_OFF = "the file is cut off, and part of the picture is missing"
    COMPLETE = "complete"


class PageDifference(Term):
    """What a note says of a file of several pages."""

    COUNT = (
        "{count:,} page where the other has {other}",
        "{count:,} pages where the other has {other}",
    )
    CHANGED = "{count:,} page of {total} changed", "{count:,} pages of {total} changed"
    SAMPLED = "only {count} of its pages were compared"


class FrameDifference(Term):
    """What a note says of an animation."""

    COUNT = (
        "{count:,} frame where the other has {other}",
        "{count:,} frames where the other has {other}",
    )
    CHANGED = "{count:,} frame of {total} changed", "{count:,} frames of {total} changed"
    SAMPLED = "only {count} of its frames were compared"


class PixelAdvantage(Term):
    """Why a picture's pixels may be worth keeping beside its twin's."""

    RAW_FILE = "the camera's RAW file"
    PERHAPS_MORE_DETAIL = "perhaps more detail"
    MORE_PIXELS = "more pixels"


class PicturePart(Term):
    """What a picture file holds beside the pixels that are compared, in the order of a note."""

    CAPTION = "a caption, keywords or a rating"
    DEPTH_MAP = "a depth map"
    SIGNATURE = "a digital signature"
    MOTION_CLIP = "a motion clip"
    SECOND_PICTURE = "a second picture inside"
    ATTACHMENTS = "attachments"
    CAMERA_DATA = "camera data"
    COMMENTS = "comments"
    DEEP_COLOUR = "more than 8 bits a colour"
    DATE_TAKEN = "the date taken"
    PLACE = "the place taken"
    TRANSPARENCY = "transparency"


class PictureProblem(Term):
    """Why a picture was not read."""

    NOT_A_PICTURE = "it is not a picture"
    MOSTLY_MISSING = "it is damaged: most of the picture is missing"
    UNKNOWN_VARIANT = "it is damaged, or a variant of its format that is not known"
    UNKNOWN_RAW = "it is a damaged RAW file, or one of a camera not yet known"
    DAMAGED_PDF = "it is a damaged PDF"
    NO_PAGES = "it has no pages"
    NO_SUCH_PAGE = "it has no page {number}"
    TOO_MANY_PIXELS = "it has {width} x {height} pixels, over the limit of {limit} megapixels"
