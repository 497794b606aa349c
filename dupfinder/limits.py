"""How large a file may be. Past a limit it is listed as skipped, and matched by its bytes alone."""

SECONDS = 120  # to read one file, or to compare one pair, unless it reports progress
