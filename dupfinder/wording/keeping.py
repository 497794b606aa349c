"""Why a file is the main copy, and why one that is not must stay all the same."""

from dupfinder.wording.terms import Term


class Reason(Term):
    """Why the main copy was chosen over the next best file. Each completes `KEPT_BECAUSE`."""

    KEPT_BECAUSE = "the main copy because {reason}"
    BY_HAND = "you chose it"
    PROTECTED = "it is in a protected folder"
    PREFERRED_FOLDER = "it is in the folder that you prefer"
    PREFERRED_FORMAT = "it is in the format that you prefer"
    NEWEST = "it is the newest"
    OLDEST = "it is the oldest"
    SHORTEST_PATH = "it has the shortest path"
    QUALITY = "it is the most complete, or of the best quality"
    MASTER = "it is the original from which copies are made"
    CAMERA_DATA = "it has the camera's data"
    OTHER_IN_TRASH = "another copy is in the trash"
    OTHER_IS_A_PART = "another copy is a part of a project or a saved page"
    OTHER_ON_CARD = "another copy is in a camera's folder"
    OTHER_IN_BACKUP = "another copy is in a backup or a copied folder"
    OTHER_IN_TRANSIT = "another copy is in a place such as Downloads or the Desktop"
    OTHER_IN_SELECTION = "another copy is in a selection, such as Best or Favourites"
    AT_HOME = "it is in a place such as Pictures or Documents"
    TYPED_NAME = "it has a name that someone chose"
    FULLER_FOLDER = "its folder holds more files"
    FIRST_FOLDER = "either folder would do, and this one is kept whole"
    COMPANIONS = "other files beside it belong with it"
    OTHER_NAMED_AS_COPY = "another is named as a copy"
    FIRST_NAME = "nothing else tells them apart"
    WITH_ITS_PICTURE = "it belongs with {name}"


class Need(Term):
    """What needs a file where it lies. No rule marks such a file."""

    PROJECT = "part of the project {name}"
    PAGE = "part of the saved page {name}"
    REFERRED = "used by {name}"
    OWN_PARTS = "it uses files that lie near it"
    COVER = "the cover of its album"
    TYPED_NAME = "only this copy has a name that someone chose"
    ALBUM = "it keeps the folder {name} whole"
    TYPED_NAMES = "only here do its files have names that someone chose"
    BETTER_PLACE = "it is a better place for these files than the other"
    NOT_WHOLE_THERE = "a file in it is needed where it lies ({need}), and has another place there"
    PARTED_THERE = "only here does {name} lie with the files that belong with it"
    ARCHIVE_COMMENT = "the archive has a comment of its own"
