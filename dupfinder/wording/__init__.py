"""Everything that the engine says, as typed terms, and the one place that turns them into text."""
