"""Why a whole piece of work failed, or went on with a warning."""

from dupfinder.wording.terms import Term


class Failure(Term):
    """The message of a `DupfinderError`."""

    OF_PATH = "{path}: {cause}"
    NO_WORKER = "the process that reads files could not be started: {detail}"
    ONE_FILE = "{first} and {second} are one file, not two copies"
    NOT_IN_GROUP = "{path} is not in this group"
    CHANGED_SINCE_SCAN = "{path} has changed since the scan. Scan again."
    CANNOT_WATCH = "{folders} cannot be watched: {cause}"
    WATCH_ENDED = "the system stopped telling dupfinder of changes"
    CANNOT_CREATE = "{path} cannot be created: {cause}"
    CANNOT_USE = "{path} cannot be used: {cause}"
    CANNOT_READ = "{path} cannot be read: {cause}"
    CANNOT_WRITE = "{path} cannot be written: {cause}"
    CANNOT_CLEAR = "{path} cannot be cleared: {cause}"
    STATE_DAMAGED = "{path} is damaged ({detail}). Move it away to start afresh."
    SETTINGS_DAMAGED = "{path} is damaged, so the usual settings are used."
    CACHE_UNREADABLE = "{path} cannot be read ({detail}). Clearing it is safe."
    NEWER_FORMAT = (
        "{path} was written by a newer dupfinder (format {found}; this one reads {known}). "
        "Update dupfinder."
    )
    INDEX_BEHIND = (
        "the disk of {path} is nearly full, so the latest scans may be missing from it. "
        "Name the folders to look in."
    )
    NO_SUCH_CLEANUP = "there is no clean-up {number}"
    NO_SAMPLES = "the samples cannot be copied: {path}: {cause}"
    BAD_THRESHOLD = "the threshold is a percentage, 1 to 100, not {value}"
    BAD_CHOICE = "'{option}' is one of {choices}, not '{value}'"
    BAD_WORKERS = "at least one worker is needed, not {value}"
    BAD_SIZE = "a size is a number of bytes, or one such as 500k or 2M, not '{value}'"
    BAD_RULE = "'{name}' is not a rule for choosing the main copy; the rules are {choices}"
    RULE_NEEDS_VALUE = "the rule '{name}' needs a value, as in {example}"
    RULE_TAKES_NO_VALUE = "the rule '{name}' takes no value"


class BadReport(Term):
    """Why a report cannot be read or written."""

    UNREADABLE = "{name} cannot be read as a report: {cause}"
    EMPTY = "it is empty"
    NOT_OURS = "it was not written by dupfinder"
    OF_MISSING = "it lists what is missing, and marks nothing"
    NO_FIELD = "the field {field} is missing"
    BAD_JSON = "its JSON is damaged: {detail}"
    BAD_CSV = "line {line} is not CSV ({detail})"
    NO_HEADER = "it has no header row with the columns {columns}"
    NO_COLUMN = "it has no column called {columns}"
    COLUMN_TWICE = "it has two columns called {column}"
    WORKBOOK = "it is a workbook or an archive; save the report as CSV"
    NOT_TEXT = "it is cut short, or is not text"
    NO_FOLDER = "there is no folder {folder}"
    OTHER_FILE = "{path} exists and is not a dupfinder report"


class Notice(Term):
    """A warning beside a result."""

    CACHE_RESTARTED = "The cache {path} was damaged, and has been started anew."
    CACHE_UNUSED = "Nothing was remembered for the next scan, as {path} could not be used: {cause}"
    DISK_NEARLY_FULL = "its disk is nearly full"
    SCAN_NOT_RECORDED = "This scan could not be recorded, so its report cannot be applied: {cause}"
    REPORT_NOT_RECORDED = (
        "The report could not be recorded, so `apply` may refuse its rows: {cause}"
    )
    STATE_UNREAD = "Protections and earlier clean-ups could not be looked up: {cause}"
    REVIEW_NOT_SAVED = "The results and your marks could not be saved: {cause}"
    BY_BYTES = (
        "Only exact copies can be found for {count:,} file, because of its type: {types:and}.",
        "Only exact copies can be found for {count:,} files, because of their types: {types:and}.",
    )
    OF_ENDING = "{count:,} {ending}"
    NO_ENDING = "{count:,} with no ending"
    OTHER_ENDINGS = "{count:,} other", "{count:,} others"
    MEMORY_SHORT = (
        "{count:,} file was not fully compared, for lack of memory. "
        "Close other programs, and scan again.",
        "{count:,} files were not fully compared, for lack of memory. "
        "Close other programs, and scan again.",
    )
    DECODER_MISSING = (
        "Only exact copies can be found for {count:,} file, because a part of dupfinder is "
        "missing. Installing it again should mend that.",
        "Only exact copies can be found for {count:,} files, because a part of dupfinder is "
        "missing. Installing it again should mend that.",
    )
