"""From two aligned videos to a verdict."""
