"""Brings the translations in resources/locale up to date with the source.

    python tools/catalogues.py         add new texts, drop old ones, and list what is left to do
    python tools/catalogues.py fr      also start a catalogue for this language

A text that was reworded keeps its old translation, marked "fuzzy", and is not used until that mark
is removed. It exits with 1 while anything is left to do.
"""

import ast
import difflib
import re
import sys
from collections import Counter
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = ROOT / "resources" / "locale"
# How many of a call's first arguments are texts.
_TEXTS_OF = {"tr": 1, "later": 1, "trn": 2, "plural": 2}
_PLACEHOLDER = re.compile(r"\{[^{}]*\}|%\(\w+\)[sr]|%[sr]\b")
_MARKUP = re.compile(r"</?\w+|--[a-z][a-z-]+|`dupfinder [a-z]+")
_REWORDED = 0.75  # of its letters, a text shares at least this much with its former wording


def source_texts():
    """Return an untranslated entry for each text of the source, in the order of the files."""
    found = {}
    for path in sorted((ROOT / "dupfinder").rglob("*.py"), key=Path.as_posix):
        source = path.read_text("utf-8")
        lines, place = source.splitlines(), (path.relative_to(ROOT).as_posix(), "")
        for line, texts, comment in sorted(_texts_in(ast.parse(source))):
            one, many = (*texts, "")[:2]
            entry = found.setdefault(
                (one, many), polib.POEntry(msgid=one, msgid_plural=many, occurrences=[place])
            )
            hint = lines[line - 2].strip().partition("# Translators: ")[2]
            entry.comment = entry.comment or hint or comment
    return list(found.values())


def _texts_in(tree):
    for node in ast.walk(tree):
        match node:
            case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)) if name in _TEXTS_OF:
                texts = node.args[: _TEXTS_OF[name]]
                if all(isinstance(text, ast.Constant) for text in texts):
                    yield node.lineno, tuple(text.value for text in texts), ""
            case ast.ClassDef(bases=[ast.Name(id="Term")]):
                for member in node.body:
                    if isinstance(member, ast.Assign):
                        texts = ast.literal_eval(member.value)
                        texts = (texts,) if isinstance(texts, str) else texts
                        yield member.lineno, texts, f"{node.name}.{member.targets[0].id}"


def read(path):
    return polib.pofile(Path(path).read_text("utf-8"), wrapwidth=0)


def forms_of(entry):
    return [form for _, form in sorted(entry.msgstr_plural.items())] or [entry.msgstr]


def _key(entry):
    return entry.msgid, entry.msgid_plural


def updated(catalogue, texts):
    """Return the catalogue with just these texts, and the translations that it had for them."""
    known, wanted = {_key(entry): entry for entry in catalogue}, set(map(_key, texts))
    dropped = {entry.msgid: entry for key, entry in known.items() if key not in wanted}
    plurals = int(re.search(r"nplurals=(\d+)", catalogue.metadata["Plural-Forms"])[1])
    result = polib.POFile(wrapwidth=0)
    result.header, result.metadata = catalogue.header, catalogue.metadata
    for text in texts:
        entry = polib.POEntry(**{**vars(text), "flags": []})
        entry.msgstr_plural = dict.fromkeys(range(plurals), "") if text.msgid_plural else {}
        former = known.get(_key(text)) or _former_wording(text, dropped)
        if former is not None:
            entry.msgstr, entry.msgstr_plural = former.msgstr, former.msgstr_plural
            entry.tcomment = former.tcomment
            entry.flags = ["fuzzy"] if former.fuzzy or _key(former) != _key(text) else []
        result.append(entry)
    return result


def _former_wording(text, dropped):
    alike = (dropped[old] for old in difflib.get_close_matches(text.msgid, dropped, 3, _REWORDED))
    return next((old for old in alike if bool(old.msgid_plural) == bool(text.msgid_plural)), None)


def faults(catalogue, texts):
    """Yield a line for each text that is not translated, or wrongly, or no longer used."""
    known = {_key(entry): entry for entry in catalogue}
    for one, count in Counter(text.msgid for text in texts).items():
        if count > 1:  # gettext goes by the singular alone
            yield f"used with different plurals: {one!r}"
    for text in texts:
        entry = known.pop(_key(text), None)
        if entry is None or not entry.translated():
            yield f"not translated: {text.msgid!r}"
        elif fault := _fault_of(entry):
            yield f"{fault}: {text.msgid!r}"
    yield from (f"no longer used: {one!r}" for one, _ in known)


def _fault_of(entry):
    english = entry.msgid_plural or entry.msgid
    wanted = set(_PLACEHOLDER.findall(english))
    for index, form in enumerate(forms_of(entry)):
        given = set(_PLACEHOLDER.findall(form))
        # The first form may do without what the English singular does without: "one file".
        needed = set(_PLACEHOLDER.findall(entry.msgid)) if index == 0 else wanted
        if not needed <= given <= wanted | needed or re.search("[{}]", _PLACEHOLDER.sub("", form)):
            return "the placeholders differ"
        if sorted(_MARKUP.findall(form)) != sorted(_MARKUP.findall(english)):
            return "the tags, options or commands differ"
        if form.count("&") != english.count("&") and not re.search("& ", english + form):
            return "the key marked with & differs"
    return None


def new_catalogue(code):
    catalogue = polib.POFile()
    catalogue.metadata = {
        "Project-Id-Version": "dupfinder",
        "Language": code,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": "nplurals=2; plural=(n != 1);",
    }
    return catalogue


def write(catalogue, path):
    path.write_bytes(str(catalogue).encode())


def main(new_codes):
    texts, left = source_texts(), 0
    for path in sorted({*CATALOGUES.glob("*.po"), *(CATALOGUES / f"{c}.po" for c in new_codes)}):
        catalogue = updated(read(path) if path.exists() else new_catalogue(path.stem), texts)
        write(catalogue, path)
        to_do = list(faults(catalogue, texts))
        print(*to_do, f"{path.name}: {len(texts)} texts, {len(to_do)} to do", sep="\n")
        left += len(to_do)
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
