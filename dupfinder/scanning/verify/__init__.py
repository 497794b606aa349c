"""Verifying candidate pairs on their content."""
