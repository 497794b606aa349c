"""What cached fingerprints and verdicts of documents depend on."""

# Raise this with every change to what is read from a file, to the keys or to a verdict.
VERSION = 1

LIBRARIES = ("chardet", "lxml", "office-oxide", "olefile", "pypdfium2")
