"""What is said of videos."""

from dupfinder.wording.terms import Term


class VideoLabel(Term):
    KIND = "Videos"
    COUNTED = "{count:,} video", "{count:,} videos"
    SIGNATURE = "Each video is boiled down to a short signature of the details in some frames."


class VideoDifference(Term):
    """What a note says of a video, compared to another."""

    # In time
    EXCERPT = "{start:clock} to {end:clock} of the other"
    HOLDS_OTHER = "longer, with the other at {start:clock} to {end:clock}"
    PART_CUT_OUT = "without {start:clock} to {end:clock} of the other"
    PART_ONLY_HERE = "{start:clock} to {end:clock} is only here"
    SHORTER = "a little shorter"
    LONGER = "a little longer"
    FASTER = "{factor:.3g} times as fast"
    SLOWER = "slowed to {factor:.0%} of the speed"
    SHARED_PART = "only {start:clock} to {end:clock} is in both"
    OTHER_TIME = "the same scene at another time"
    NOTHING_MOVES = "the same view, in which nothing moves that would show it to be a copy"
    # In the frame
    TURNED = "rotated"
    MIRRORED = "mirrored"
    CROPPED = "cropped"
    SHOWS_MORE = "shows more of the picture"
    BARS = "with black bars"
    NO_BARS = "without the black bars"
    OTHER_SHAPE = "squashed or stretched"
    # What it shows
    OTHER_TEXT = "the same screen with other text or numbers"
    WITH_ADDITION = "with a watermark or other addition"
    WITHOUT_ADDITION = "without the other's addition"
    BLURRED = "blurred in places"
    NOT_BLURRED = "sharp where the other is blurred"
    PICTURE_DIFFERS = "the picture differs"
    PICTURE_DIFFERS_AT = "the picture differs at {start:clock}"
    BLACK_AND_WHITE = "black and white"
    IN_COLOUR = "in colour"
    OTHER_TONES = "other brightness or colours"
    HDR = "in HDR"
    NO_HDR = "without HDR"
    DAMAGED = "some of its frames are damaged"
    UNDAMAGED = "without the other's damage"
    # What is heard
    NO_SOUND = "without sound"
    WITH_SOUND = "with sound"
    OTHER_SOUND = "other sound"
    SOUND_DIFFERS_AT = "the sound differs at {start:clock}"
    # How it was saved
    SMALLER = "smaller, {lines}p"
    LARGER = "larger, {lines}p"
    FRAME_RATE = "{rate:.0f} frames a second, not {other:.0f}"
    MORE_COMPRESSED = "more compressed"
    LESS_COMPRESSED = "less compressed"
    ENCODED_AGAIN = "saved another way"
    SAME_FRAMES = "the very same frames"


class VideoAdvantage(Term):
    """Why a video's picture or sound may be worth keeping beside its copy's."""

    MORE_PIXELS = "more pixels"
    MORE_FRAMES = "more frames a second"
    FINER_COLOUR = "finer shades of colour"
    OTHER_WAY_UP = "its own way up"
    PERHAPS_INTACT = "a tiny difference, and one of the two may be damaged"
    BETTER_SOUND = "better sound"


class VideoPart(Term):
    """What a video file holds beside the picture and sound that are compared."""

    DATE = "the date filmed"
    PLACE = "the place filmed"
    CAMERA = "the camera's details"
    TITLE = "a title, comment or rating"
    TAG = "other tags"
    CHAPTERS = "chapters"
    SUBTITLES = "subtitles"
    COVER = "a cover picture"
    SECOND_PICTURE = "a second picture track"
    SOUND_TRACK = "another sound track"
    DATA_TRACK = "a track of data, such as motion or position"
    ATTACHMENT = "attached files"
    HIDDEN_FRAMES = "frames that are trimmed away but still in the file"
    TRANSPARENCY = "transparency"
    PLAYBACK = "instructions for playing it, such as 3D or Dolby Vision"
    UNKNOWN = "other data inside the file"
    UNCHECKED = "a format whose other contents cannot be checked"


class VideoProblem(Term):
    """Why a video was not read."""

    NOT_A_VIDEO = "it is not a video"
    CUT_OFF = "it is damaged: the end of the file is missing"
    NO_INDEX = "it is damaged: the recording or the copy was never finished"
    NO_FRAMES = "it is damaged or copy-protected: none of its frames can be shown"
    UNKNOWN_CODEC = "its picture is stored in a way that dupfinder cannot read"
    TOO_MANY_PIXELS = "its frames have {width} x {height} pixels, which is over the limit"
