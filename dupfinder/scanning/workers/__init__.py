"""The worker processes, in which everything is decoded."""
