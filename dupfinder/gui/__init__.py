"""The window."""

from dupfinder.system.languages import preferred_languages
from dupfinder.wording import translation

# Here, because the tables of actions and names are translated as their modules are imported.
translation.choose(preferred_languages())
