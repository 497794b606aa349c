"""Proposing candidate pairs by LSH."""
