"""Questions about whole folders: which repeat another, and what one alone holds."""

from dupfinder.queries.folders.repeats import Survey, survey

__all__ = ["Survey", "survey"]
