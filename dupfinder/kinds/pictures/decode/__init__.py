"""From a file's bytes to its pixels, its size and its metadata."""
