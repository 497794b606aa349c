"""From two aligned pictures to a verdict: what differs, and which is the better keeper."""
