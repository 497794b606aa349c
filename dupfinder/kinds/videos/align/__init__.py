"""Lining two videos up, in the frame and in time."""
