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
    TURNED = "rotated"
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
    UNMATCHED_TEXT = "the same layout: another page, or another scan of the same one"
    OTHER_DESIGN = "a similar design, with other shapes or colours"
    MUCH_DIFFERS = "much of the picture differs"
    PART_DIFFERS = "part of the picture differs"
    WITH_ADDITION = "with a watermark or other addition"
    WITHOUT_ADDITION = "without the other's addition"
    FAINTLY_DIFFERS = "faint differences all over"
    OTHER_TRANSPARENCY = "other parts are see-through"
    # Its tones
    BLACK_AND_WHITE = "black and white"
    IN_COLOUR = "in colour"
    OTHER_COLOURS = "other colours"
    OTHER_EDGES = "edges or shading differ"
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
    OTHER_HAS = "the other has {advantage}"
    CUT_OFF = "the file is cut off, and part of the picture is missing"
    DAMAGED = "the file is damaged, and part of the picture is spoiled"
    COMPLETE = "complete"


class ShotDifference(Term):
    """What a note says of one of two photos of a scene."""

    SECONDS_LATER = (
        "another shot of the same scene, {count} second later",
        "another shot of the same scene, {count} seconds later",
    )
    SECONDS_EARLIER = (
        "another shot of the same scene, {count} second earlier",
        "another shot of the same scene, {count} seconds earlier",
    )
    MINUTES_LATER = (
        "another shot of the same scene, {count} minute later",
        "another shot of the same scene, {count} minutes later",
    )
    MINUTES_EARLIER = (
        "another shot of the same scene, {count} minute earlier",
        "another shot of the same scene, {count} minutes earlier",
    )
    SAME_SECOND = "another shot of the same scene, less than a second apart"
    OTHER_TIME = "dated to another time"
    SHARPER = "the sharper shot"
    LESS_SHARP = "less sharp"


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
    FASTER = "plays faster"
    SLOWER = "plays slower"
    UNTIMED = "how fast it plays could not be compared"
    OTHER_TIMING = "its frames are timed differently"


class PixelAdvantage(Term):
    """Why a picture's pixels may be worth keeping beside its copy's."""

    RAW_FILE = "the camera's RAW file"
    EDITABLE = "a form that can still be edited"
    FINISHED = "a form that any program can show"
    PDF_FORM = "the form of a PDF"
    PICTURE_FORM = "the form of a picture"
    WAY_UP = "another way up"
    PERHAPS_MORE_DETAIL = "perhaps more detail"
    PERHAPS_AN_EDIT = "perhaps a slight edit"


class PicturePart(Term):
    """What a picture file holds beside the pixels that are compared, in the order of a note."""

    MOTION_CLIP = "a motion clip"
    LAYERS = "layers"
    SECOND_PICTURE = "a second picture inside"
    OTHER_SIZES = "the icon in other sizes"
    HDR = "extra brightness for HDR screens"
    DEPTH_MAP = "a depth map for portrait blur"
    PANORAMA = "settings for a panorama"
    CAPTION = "a caption"
    OTHER_CAPTION = "another caption"
    KEYWORDS = "keywords"
    OTHER_KEYWORDS = "other keywords"
    PEOPLE = "faces or people's names"
    RATING = "a rating"
    OTHER_RATING = "another rating"
    AUTHOR = "an author or a copyright notice"
    CAMERA_DATA = "camera data"
    OTHER_CAMERA_DATA = "other camera data"
    DATE_TAKEN = "the date taken"
    OTHER_DATE = "another date taken"
    PLACE = "the place taken"
    OTHER_PLACE = "another place taken"
    EDITS = "a photo editor's settings"
    PATHS = "a drawn outline"
    CREDENTIALS = "a signed record of its origin"
    TRANSPARENCY = "transparency"
    HIDDEN_PICTURE = "a picture under its see-through parts"
    DEEP_COLOUR = "finer shades (more than 8 bits a colour)"
    CHANNELS = "extra colour channels or masks"
    INKS = "colours for a printing press"
    COLOUR_PROFILE = "a colour profile"
    OTHER_COLOUR_PROFILE = "another colour profile"
    PRINT_SIZE = "a size for printing"
    OTHER_PRINT_SIZE = "another size for printing"
    REPEATS = "a set number of repeats"
    TRAILER = "data after the picture"
    NAMED_DATA = "other data inside ({name})"
    OTHER_DATA = "other data inside"


class PictureProblem(Term):
    """Why a picture was not read."""

    NOT_A_PICTURE = "it is not a picture"
    MOSTLY_MISSING = "it is damaged: most of the picture is missing"
    UNKNOWN_VARIANT = "it is damaged, or a variant of its format that is not known"
    UNKNOWN_RAW = "it is a damaged RAW file, or one of a camera not yet known"
    DAMAGED_PDF = "it is a damaged PDF"
    ONLY_LAYERS = "it was saved as layers only, without the finished picture"
    NO_PAGES = "it has no pages"
    NO_SUCH_PAGE = "it has no page {number}"
    TOO_MANY_PIXELS = "it has {width} x {height} pixels, over the limit of {limit} megapixels"
