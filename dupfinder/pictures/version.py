"""What a stored picture fingerprint or verdict depends on."""

VERSION = 1  # raise it with any change to decoding, tiles or comparing
LIBRARIES = ("Pillow", "pillow-heif", "rawpy", "opencv-python-headless", "pypdfium2")
