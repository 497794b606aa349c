"""In place of the usual hook, which takes every codec. contents.py names those that are used."""
