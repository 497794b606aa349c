"""The order in which each group's texts were written, worked out when the group is first seen."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from dupfinder.gui.loader import Loader
from dupfinder.model import Group
from dupfinder.queries.chronology import Chronology, chronology_of, has_versions


class Chronologies(QObject):
    arrived = Signal(object)  # with the Group

    def __init__(self, parent: QObject, loader: Loader) -> None:
        super().__init__(parent)
        self._loader = loader
        # By identity, since hashing a group reads all its rows. Holding the group keeps its id.
        self._known: dict[int, tuple[Group, Chronology | None]] = {}

    def of(self, group: Group) -> Chronology | None:
        return self._known[id(group)][1] if id(group) in self._known else None

    def ask_for(self, group: Group, is_series: bool) -> None:
        key = ("chronology", id(group))
        if id(group) in self._known or self._loader.is_running(key):
            return
        if not has_versions(group):
            self._known[id(group)] = (group, None)
            return
        done = partial(self._keep, group)
        self._loader.request(key, chronology_of, (group, is_series), done, lambda _: done(None))

    def forget(self) -> None:
        self._known = {}

    def __bool__(self) -> bool:
        return any(chronology for _, chronology in self._known.values())

    def _keep(self, group: Group, chronology: Chronology | None) -> None:
        self._known[id(group)] = (group, chronology)
        if chronology:
            self.arrived.emit(group)
