"""How large a file may be. Past a limit it is listed as skipped, and matched by its bytes alone."""

PICTURE_BYTES = 1 << 30  # a 200-megapixel 16-bit TIFF, compressed
PIXELS = 500_000_000  # two and a half times the largest phone sensor
SECONDS = 120  # to read one file, or to compare one pair
