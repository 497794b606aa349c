"""What is said of documents."""

from dupfinder.kinds.pdf_parts.wording import PdfPart as PdfPart  # stored verdicts name these too
from dupfinder.wording.terms import Term


class DocumentLabel(Term):
    KIND = "Documents"
    COUNTED = "{count:,} document", "{count:,} documents"
    SIGNATURE = "Each text is boiled down to a short signature of its runs of words."


class Extra(Term):
    """What a file can hold beside its body text."""

    PICTURES = "pictures"
    DRAWINGS = "drawings"
    SIGNATURES = "signatures"
    FIELDS = "filled form fields"
    COMMENTS = "comments"
    FORMULAS = "formulas"
    ATTACHMENTS = "attachments"
    CHANGES = "tracked changes"
    STRUCK = "struck-out words"
    HIDDEN = "hidden parts"
    NOTES = "speaker notes"
    MARGINS = "headers or footers"
    MACROS = "macros"
    LINKS = "link targets"
    ENVELOPE = "mail headers"
    SCRIPTS = "scripts"
    SHADING = "shaded areas"
    RULES = "ruled lines"
    ALTERNATIVES = "plain-text versions"
    LABELS = "titles or sheet names"
    PRECISION = "unrounded values"
    OUTPUTS = "results of its calculations"
    EVENT = "event details"
    HIGHLIGHTS = "highlights or colours"
    LIST_MARKS = "list bullets or numbers"
    PLACEMENT = "positions on the slides"
    PAGE_MARKS = "marks on the pages"
    COVERED = "covered or cropped-off words"


class InnerPart(Term):
    """What a file can hold that does not change what it says. It is only ever an advantage."""

    FORMATTING = "its own formatting"
    EMPHASIS = "bold, italic or underlined words"
    FIELD_CODES = "live fields such as citations"
    CONTROLS = "form controls"
    BOOKMARKS = "bookmarks"
    ANIMATIONS = "animations"
    PROPERTIES = "properties such as a title or author"
    SETTINGS = "its own settings"
    TEMPLATE = "its use as a template or show"
    CELLS = "its cells as they are stored"
    CELL_RULES = "filters or rules for its cells"
    CELL_SPACING = "line breaks or spaces within cells"
    SPECIAL_SPACES = "no-break spaces or other invisible characters"
    STORED_DATA = "queries or other stored data"
    FONTS = "embedded fonts"
    STYLE_SHEETS = "style sheets"
    MARKUP = "its own HTML code"
    DELIVERY = "the mail's delivery record or labels"
    ATTACHMENT_NAMES = "the names of its attachments"
    UNKNOWN = "other data inside the file"
    UNCHECKED = "contents that cannot be fully checked"


class TextDifference(Term):
    """What a note says of a document, compared to another."""

    SAVED_OTHERWISE = "saved another way"
    PARTLY_COMPARED = "not all of an older file format can be compared"
    SHARE = "{share:.0%} of the other"
    FIGURES_DIFFER = "{count:,} number differs", "{count:,} numbers differ"
    WORDS = "{count:,} word", "{count:,} words"
    FIGURES = "{count:,} number", "{count:,} numbers"
    ONLY_HERE = "{parts:and} only here"
    ONLY_THERE = "{parts:and} only in the other"
    DIFFER = "{parts:and} differ"
    MAY_DIFFER = "{parts:and} may differ"
    PUNCTUATION = "the punctuation differs"
    SPACING = "the spacing differs"
    REORDERED = "in another order"
    INDENTATION = "indented or broken into lines otherwise"
    CELLS = "values stand in other columns"
    ALIGNMENT = "numbers stand in other columns"
    PAGES = "the pages look different"
    TOO_MANY_PAGES = "too many pages to compare how they look"
    COLUMNS_UNKNOWN = "the columns could not be compared"


class TextAdvantage(Term):
    """What a document has that its copy lacks, apart from an `Extra` or an `InnerPart`."""

    EDITABLE = "the editable original"
    LAYOUT = "its layout"
    EDITABLE_TEXT = "text that can be edited"
    SCRIPT = "code that runs without a notebook"
    FIXED_PAGES = "its pages as they were sent or printed"
    PAGE_LAYOUT = "its own page layout"
    LINE_BREAKS = "its line breaks"
    SPACING = "its spacing"


class DocumentProblem(Term):
    """Why a document cannot be read."""

    NO_TEXT = "it has no text to compare"
    ONLY_PICTURES = "it holds pictures of pages, and no text"
    UNKNOWN_FORMAT = "it is not a document of a known format"
    COPY_PROTECTED = "it is copy-protected or password-protected"
    TOO_MUCH_TEXT = "it holds more text than can be compared"
    UNPACKS_TOO_FAR = "it unpacks to more than the limit of {limit:size}"


class DocumentDamage(Term):
    """The detail of `Problem.DAMAGED`."""

    MISNAMED = "its content is not what its name says"
    CUT_SHORT = "it is cut short"
    BROKEN_ZIP = "it is cut short, or its list of contents is broken"
    MISSING_PART = "its part {name} is missing"
    NO_PAGES = "its pages cannot be found"
