"""What the name of a folder says: a home for files, or a place that they only pass through."""

import functools
import os
import re
from enum import Enum, auto

import platformdirs

from dupfinder.files.names import looks_like_a_copy
from dupfinder.system.paths import composed, real_path


class Place(Enum):
    HOME = auto()  # Pictures, Documents
    TRANSIT = auto()  # Desktop, Downloads, "to sort"
    CARD = auto()  # what a camera writes to
    BACKUP = auto()  # "Backup 2019", "Old laptop", "Trip - Copy"
    SELECTION = auto()  # "Best", "To print"


_DEVICES = r"laptop|notebook|pc|computer|rechner|mac|macbook|imac|i?phone|handy|ipad|tablet"
_STORES = r"(hard )?(disk|drive)|hdd|ssd|festplatte|usb|stick|desktop|files|stuff|versions?"
# The first pattern that matches a whole name counts. "Old Town Prague" and "1 year old" match none.
_PATTERNS = {
    Place.BACKUP: r"(.* )?(back ?ups?|bak|bkp|\w*sicherung(en)?|sauvegardes?|respaldos?"
    r"|copias? de seguridad|バックアップ|备份|резервн\w+)( ?\d+)?( .*)?"
    rf"|(my )?(old|alte[rs]?|ancien|previous) (\w+ )?({_DEVICES}|{_STORES}|documents)( .*)?"
    r"|(?!.*(year|month|week|day)s? old)(.* )?(old|alt)( ?\d+)?|cop(y|ies)|kopien?|duplicates",
    Place.CARD: r"dcim|\d{3} ?(canon|nikon|nc\w+|nd\w+|apple|andro|media|msdcf|gopro|olymp|fuji"
    r"|pana|photo|pentx|ricoh|leica|eos\w*)|(sd|memory|camera) ?card( .*)?|sd|speicherkarte",
    Place.TRANSIT: r"desktop|schreibtisch|bureau|escritorio|scrivania|bureaublad|área de trabalho"
    r"|рабочий стол|桌面|デスクトップ|downloads?|téléchargements|descargas|scaricati|загрузки|下载"
    r"|ダウンロード|te?mp|temporary|inbox|incoming|(.* )?(to sort|to be sorted|unsorted|unsortiert"
    r"|à trier|dump)|imports?|imported|exports?|camera( roll| uploads)?|attachments|neuer ordner"
    r"|(new|untitled) folder( \d+)?|(whatsapp|telegram|signal)( .*)?|takeout|photos from \d{4}",
    Place.SELECTION: r"(the )?best( of.*| photos| pictures| shots)?|(.* )?(favou?rites|favoriten"
    r"|favoris|favoritos|selection|sélection|selects|selected|auswahl|highlights|picks|slideshow)"
    r"|(to|for) (print|printing|send|share)|prints?|wallpapers?",
    Place.HOME: r"(my |eigene |meine |mes |mis )?(pictures|photos|documents|videos|movies|music"
    r"|bilder|fotos|dokumente|musik|images|imágenes|documentos|immagini|documenti|afbeeldingen"
    r"|documenten|изображения|документы|图片|文档|ピクチャ|ドキュメント)",
}
_GENERAL = re.compile(r"desktop|downloads?|(my )?(documents|pictures)|te?mp", re.IGNORECASE)
_SEPARATORS = re.compile(r"[\s_.()-]+")


def place_of(folder: str) -> Place | None:
    """Return what this folder is by its own name, whatever it lies in."""
    return users_folders().get(folder) or _place_named(os.path.basename(folder))


def users_folders() -> dict[str, Place | None]:
    """Return the user's home folder, and those that the system keeps in it."""
    return _users_folders(os.path.expanduser("~"))


def is_general(folder: str) -> bool:
    """Whether all sorts of things lie in it, so that a stray file says nothing of the rest."""
    return (
        folder in users_folders()
        or folder == os.path.dirname(folder)
        or bool(_GENERAL.fullmatch(os.path.basename(folder)))
    )


@functools.lru_cache(1 << 14)
def _place_named(name: str) -> Place | None:
    if looks_like_a_copy(name):
        return Place.BACKUP
    words = _SEPARATORS.sub(" ", composed(name)).strip().lower()
    return next((place for place, form in _PATTERNS.items() if re.fullmatch(form, words)), None)


@functools.cache
def _users_folders(home: str) -> dict[str, Place | None]:
    places = {
        platformdirs.user_pictures_dir(): Place.HOME,
        platformdirs.user_documents_dir(): Place.HOME,
        platformdirs.user_videos_dir(): Place.HOME,
        platformdirs.user_music_dir(): Place.HOME,
        platformdirs.user_desktop_dir(): Place.TRANSIT,
        platformdirs.user_downloads_dir(): Place.TRANSIT,
    }
    real: dict[str, Place | None] = {real_path(path): p for path, p in places.items()}
    return real | {real_path(home): None}  # last, since an unset folder is the home folder
