"""The names of the parts of a PDF."""

from dupfinder.wording.terms import Term


class PdfPart(Term):
    """What a PDF can hold beside the look of its pages."""

    TEXT_LAYER = "text that can be searched"
    GRAPHICS = "separate pictures or drawings on its pages"
    CROPPED = "parts of pages that are cropped from view"
    COMMENTS = "comments"
    LINKS = "links"
    FIELDS = "form fields"
    SIGNATURES = "a digital signature"
    ATTACHMENTS = "attachments"
    BOOKMARKS = "bookmarks"
    PAGE_LABELS = "its own page numbering"
    LAYERS = "layers"
    TAGS = "tags for screen readers"
    SCRIPTS = "scripts"
    PROPERTIES = "properties such as a title or author"
    PRINT_SETTINGS = "settings for printing or archiving"
    RESTRICTIONS = "limits on printing or copying"
    EDITING_DATA = "data for editing it in the program that made it"
    EARLIER_VERSIONS = "earlier versions of itself"
    UNKNOWN = "other data inside the PDF"
    UNCHECKED = "parts of a PDF that could not be checked"


# A viewer shows these beside the pages, so two files that differ in them are not the same content.
SHOWN_BESIDE_PAGES = frozenset({PdfPart.COMMENTS, PdfPart.SIGNATURES, PdfPart.ATTACHMENTS})
