"""How large a picture may be. Past a limit it is listed as skipped, and matched by its bytes."""

MAX_BYTES = 1 << 30  # a 200-megapixel 16-bit TIFF, compressed
MAX_PIXELS = 500_000_000  # two and a half times the largest phone sensor
