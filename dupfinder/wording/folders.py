"""What is said of whole folders."""

from dupfinder.wording.terms import Term


class FolderNote(Term):
    """What a folder is to another, and what a file of it is to the other folder."""

    IDENTICAL = "exact copies under the same names"
    CONTAINED = "each file has a copy in the other folder"
    ELSEWHERE = (
        "{count:,} has another name or place there",
        "{count:,} have another name or place there",
    )
    CONVERTED = (
        "{count:,} is a smaller or converted copy",
        "{count:,} are smaller or converted copies",
    )
    ONLY_HERE = "{count:,} is only here", "{count:,} are only here"
    BETTER_HERE = "{count:,} is better here", "{count:,} are better here"
    OTHER_VERSION = "{count:,} is another version", "{count:,} are other versions"
    UNCHECKED = "{count:,} was not checked", "{count:,} were not checked"
    NOTHING_LIKE_IT = "nothing like it is there"
    NO_EXACT_COPY = "no exact copy of it is there"
    NAMESAKE = "a different file has its name there"
    ALREADY_THERE = (
        "{found:,} of {count:,} file is already in {places:and}.",
        "{found:,} of {count:,} files are already in {places:and}.",
    )
    REST = "{counts:and}."
    NOTHING_MISSING = "No file would be lost if {name} went."
    NO_FILES = "{name} holds no files."
    INSIDE = "{other} is, or lies in, {folder}. It would go too, so it holds no copies."


class FolderStays(Term):
    """Why a whole folder is not marked or not moved. No phrase repeats its own path."""

    HOLDS_UNIQUE = (
        "{count:,} file in it has no copy in {other}",
        "{count:,} files in it have no copy in {other}",
    )
    NO_COPY_OF = "{name} has no copy in {other} that can be relied on"
    CANNOT_CHECK = "{name} in it cannot be checked: {cause}"
    PROTECTED = "it is protected, or holds a protected folder"
    HOLDS_KEPT = "you chose to keep {name} in it"
    USERS_FOLDER = "it is one of the folders that your system keeps for you"
    DRIVE = "it is a whole drive, or another drive appears inside it"
    HOLDS_OWN_DATA = "dupfinder's own data lies in it"
    HOLDS_DESTINATION = "the folder to move it to lies in it"
    SAME_FOLDER = "it is the folder to keep, under another name"
    STANDS_IN = "it holds the copies of {name}, which is marked"
    COPIES_MARKED = "its copies lie in {name}, which is marked"
    FOR_ARCHIVE = "a folder is never given up for a zip archive"
    NOT_A_FOLDER = "it is no longer a folder"
    NOT_EMPTY = "it is no longer empty"
    INSIDE_SOURCE = "it lies in {folder}, so the copies would go with that"
