"""Files on the disk: their identity, digests, the walk, and what belongs together."""
