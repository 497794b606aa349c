"""Bytes to text, and text to arrays of characters and tokens."""
