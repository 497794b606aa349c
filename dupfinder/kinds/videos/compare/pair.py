"""Two aligned videos, with all that has been found out about them."""

from dataclasses import dataclass, field

from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos.align.placement import WHOLE, have_one_shape
from dupfinder.kinds.videos.align.timing import SharedStretch, VideoAlignment
from dupfinder.kinds.videos.compare.close_look import CloseLook
from dupfinder.kinds.videos.compare.every_frame import FrameFindings
from dupfinder.kinds.videos.compare.sound import SoundMatch
from dupfinder.kinds.videos.compare.spans import gaps, length_of
from dupfinder.kinds.videos.decode.video_file import VideoFacts
from dupfinder.kinds.videos.footage import Footage

LENGTH_SLACK = 1.5  # frames; a change of the frame rate or the container moves the end by one
MOST_LENGTH_SLACK = 0.25  # seconds
BRIEF = 0.5  # of the length; where more frames differ, the two may simply be out of step
SHORTEST_PART = 0.6  # seconds; the edges of a shared stretch are known no better


@dataclass
class VideoPair:
    """Two aligned videos. Side 0 is the shorter, and times are its own unless a side is named."""

    sides: tuple[Footage, Footage]
    alignment: VideoAlignment
    look: CloseLook | None = None  # None where they share too little for it to matter
    sound: SoundMatch | None = None  # None unless both have sound that could be lined up
    same_packets: bool = False  # of the picture
    over_budget: bool = False  # whether only that kept every frame from being compared
    frames: FrameFindings | None = None  # once every frame has been compared
    brief_look: CloseLook | None = None  # at the worst of those frames
    has_sound: list[bool] = field(default_factory=lambda: [False, False])

    def facts(self, side: int) -> VideoFacts:
        return self.sides[side].facts

    @property
    def has_one_length(self) -> bool:
        first, second = self.facts(0), self.facts(1)
        slack = min(LENGTH_SLACK / min(first.rate, second.rate), MOST_LENGTH_SLACK)
        return second.seconds - first.seconds <= slack

    @property
    def has_one_frame(self) -> bool:
        """Whether both show all of the picture, in the same shape, though perhaps turned."""
        placement = self.alignment.placement
        posed = placement.posed_size(self.facts(1).size)
        return placement.box == WHOLE and have_one_shape(self.facts(0).size, posed)

    @property
    def runs_in_step(self) -> bool:
        """Whether the frames themselves have shown that nothing was cut or moved."""
        if self.frames:
            return length_of(self.frames.differing) < BRIEF * self.facts(0).seconds
        return self.same_packets

    @property
    def stretches(self) -> list[SharedStretch]:
        if self.runs_in_step:
            return [SharedStretch((0.0, self.facts(0).seconds), (0.0, self.facts(1).seconds))]
        return self.alignment.stretches

    def shared_spans(self, side: int) -> list[TimeSpan]:
        return [stretch[side] for stretch in self.stretches]

    def own_spans(self, side: int) -> list[TimeSpan]:
        """Return the parts of a side that were not found in the other."""
        return gaps(self.shared_spans(side), self.facts(side).seconds, SHORTEST_PART)

    def shared_pixels(self, side: int) -> float:
        return self.facts(side).pixels * self.alignment.placement.shared[side].area
