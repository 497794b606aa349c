"""Accounting for all that a picture file holds beside the pixels that are compared."""
