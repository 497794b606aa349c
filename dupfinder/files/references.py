"""The local files that a web page, a note or a playlist refers to."""

import html
import os
import re
from collections.abc import Iterator
from urllib.parse import unquote

from dupfinder.files.digests import open_regular
from dupfinder.files.encodings import marked_encoding
from dupfinder.files.exclusions import is_online_only
from dupfinder.system.paths import composed

READ_BYTES = 16 << 20  # a longer page is so through pictures that it holds itself

_ATTRIBUTE = r"""=\s*(?:"([^"<>\n]{1,2000})"|'([^'<>\n]{1,2000})'|([^\s"'<>]{1,500}))"""
_CSS_URL = r"""url\(\s*["']?([^"')\n]{1,500})"""
_CSS_IMPORT = r"""@import\s+["']([^"'\n]{1,500})"""
_MARKDOWN_LINK = r"\]\(\s*(?:<([^>\n]{1,500})>|((?:[^()\"\n]|\([^()\n]{0,50}\)){1,500}))"
_MARKDOWN_DEFINITION = r"\]:[ \t]*<?([^\s>]{1,500})"
_WIKI_LINK = r"\[\[(?:file:)?([^\]|#\n]{1,500})"
_TEX_ARGUMENT = r"\\(?:include\w*|input|bibliography|addbibresource)(?:\[[^\]]*\])?\{([^}]{1,500})"
_DIRECTIVE = r"::[ \t]*([^\[\n]{1,500})"
_PLAYLIST_LINE = r"(?m)^(?:File\d+=)?([^#\r\n]{1,500})"
_CUE_FILE = r'FILE "([^"\n]{1,500})'
_FORMS = {
    "html htm xhtml shtml": (_ATTRIBUTE, _CSS_URL),
    "css": (_CSS_URL, _CSS_IMPORT),
    "md markdown mdx qmd rmd": (_MARKDOWN_LINK, _MARKDOWN_DEFINITION, _WIKI_LINK, _ATTRIBUTE),
    "org": (_WIKI_LINK,),
    "rst adoc": (_DIRECTIVE,),
    "tex": (_TEX_ARGUMENT,),
    "m3u m3u8 pls": (_PLAYLIST_LINE,),
    "cue": (_CUE_FILE,),
}
_PATTERNS = {ending: forms for endings, forms in _FORMS.items() for ending in endings.split()}
_REFERRERS = tuple(f".{ending}" for ending in _PATTERNS)
_TEX_ENDINGS = ("pdf", "png", "jpg", "jpeg", "eps", "tex", "bib")  # which TeX adds by itself
_REMOTE = re.compile(r"//|(?!file:)[a-z][a-z0-9+.-]+:", re.IGNORECASE)
_SOURCE_SET = re.compile(r"(\S+)\s+[\d.]+[wx]\b")
_FILE_URL = re.compile(r"^file:(//)?(/(?=[a-z]:))?", re.IGNORECASE)


def can_refer(name: str) -> bool:
    return name.lower().endswith(_REFERRERS)


def folded(path: str) -> str:
    """Return one spelling for all that lead to a file on Windows or macOS."""
    return composed(path).casefold()


def targets_in(path: str) -> Iterator[str]:
    """Yield whatever in this file could name a local file, as written. Raises OSError."""
    if is_online_only(os.path.basename(path), os.lstat(path)):
        return
    with open_regular(path) as file:
        text = _text_of(file.read(READ_BYTES))
    ending = path.rpartition(".")[2].lower()
    matches = {match for form in _PATTERNS[ending] for match in re.findall(form, text)}
    found = {"".join(match) for match in matches}  # of a pattern's groups, only one has matched
    for target in map(str.strip, found):
        if ending == "tex":
            yield from (f"{target}.{each}" for each in _TEX_ENDINGS)
        if "." in target and not _REMOTE.match(target):
            for each in _SOURCE_SET.findall(target) or [target]:
                plain = _FILE_URL.sub("", html.unescape(each).replace("\\", "/"))
                yield from {plain, unquote(plain.partition("#")[0].partition("?")[0])}


def _text_of(data: bytes) -> str:
    try:
        return data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
