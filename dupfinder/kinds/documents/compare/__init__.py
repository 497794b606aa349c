"""Verifying a pair of documents. `verdict` is the way in."""
