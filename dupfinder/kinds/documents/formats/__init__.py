"""A reader for each family of formats, imported when it is needed. `reading` is the way in."""
