"""What the window remembers from one start to the next."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.store.encoding import decode_options, encode_options
from dupfinder.store.settings import load_settings, save_settings
from dupfinder.wording.terms import localised

RECENT_KEPT = 12


class Preferences:
    """Typed access to the stored settings. A value that makes no sense counts as not set."""

    def __init__(self, in_turn: Callable[[Callable[[], object]], None]) -> None:
        self._in_turn = in_turn
        self.problem = ""
        self._values: dict[str, Any] = {}
        try:
            self._values = load_settings()
        except DupfinderError as error:
            self.problem = localised(error.message)

    def text(self, name: str) -> str:
        value = self._values.get(name)
        return value if isinstance(value, str) else ""

    def texts(self, name: str) -> list[str]:
        values = self._values.get(name)
        return [v for v in values if isinstance(v, str)] if isinstance(values, list) else []

    def table(self, name: str) -> dict[str, Any]:
        value = self._values.get(name)
        return value if isinstance(value, dict) else {}

    def store(self, **changes: object) -> None:
        self._values.update(changes)
        self._in_turn(lambda: save_settings(changes))

    @property
    def options(self) -> Options:
        try:
            return decode_options(self._values.get("options", {}))
        except (DupfinderError, TypeError):
            return Options()

    @options.setter
    def options(self, options: Options) -> None:
        # The rest is chosen afresh for each scan.
        lasting = replace(
            options, protect=(), only=None, across=False, look_alikes=False, cache=True, exact=False
        )
        self.store(options=encode_options(lasting))

    def note_scan(self, folders: tuple[str, ...]) -> None:
        recent = [*folders, *(old for old in self.texts("recent") if old not in folders)]
        self.store(recent=recent[:RECENT_KEPT])
