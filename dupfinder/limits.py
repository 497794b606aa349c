"""How large a file may be. Past a limit it is listed as skipped, and matched by its bytes alone."""

SECONDS = 120  # to read one file, or to compare one pair, unless it reports progress
# A zip archive is compared by its members if they unpack to no more than this, or than so many
# times its size. Photos hardly compress, so an archive of any number of them is within that.
UNPACKED_BYTES, UNPACKED_TIMES = 1 << 30, 4
