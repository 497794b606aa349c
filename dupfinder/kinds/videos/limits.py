"""How large a video may be, and how much of it a scan decodes.

Work is counted in decoded pixels and not in seconds, so that a verdict is the same on every
computer. A second of 1080p at 30 frames is 62 million.
"""

MAX_BYTES = 1 << 42  # no limit in practice, since a video is never held whole
MAX_PIXELS = 16384 * 8192  # of one frame; four times 8K

SMALL_WORK = 200e6  # so little is decoded straight through, which is quicker than seeking in it
SAMPLING_WORK = 700e6  # for the samples of a video that has too few keyframes
SEARCH_WORK = 1.3e9  # to look for one second of a video in another
SEARCH_FRAMES = 2400  # likewise; a search holds a table of every two frames
EVERY_FRAME_WORK = 7.5e9  # of both videos together: a minute of 1080p and a copy of that size
PREVIEW_WORK = 600e6  # likewise, for which someone at the window waits unasked
