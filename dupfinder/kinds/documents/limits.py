"""How large a document may be. Past a limit it is listed as skipped, and matched by its bytes."""

DOCUMENT_BYTES = 1 << 30  # a 2,000-page scanned PDF
TEXT_BYTES = 100 << 20  # some 30,000 pages of plain text; more is a log or a database dump
UNPACKED_BYTES = 1 << 30  # of the parts that are read from a zipped document
