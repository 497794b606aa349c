"""Runs one other tool on a folder and prints how many groups it found: peers.py PEER FOLDER

Czkawka is its engine, through the `czkawka` binding, at a distance of 5 bits. The two MinHash
libraries get the script that a user would write around them, on one core: UTF-8, shingles of three
words, 128 hashes, a threshold of 0.7, and candidates checked by their estimate alone.
"pypdfium2" only extracts the text of PDFs, and with office-oxide that of DOCX files.
"""

import contextlib
import re
import sys
from pathlib import Path

HASHES = 128
THRESHOLD = 0.7
TEXT_SUFFIXES = (".txt", ".md")


def czkawka(folder):
    from czkawka import ImageSimilarity

    engine = ImageSimilarity()
    engine.set_directories([folder])
    engine.set_similarity(5)
    return len(engine.find_similar())


def rensa(folder):
    from rensa import RMinHash, RMinHashLSH

    def sketch(shingles):
        minhash = RMinHash(num_perm=HASHES, seed=1)
        minhash.update(shingles)
        return minhash

    sketches = [sketch(shingles) for shingles in shingled(folder)]
    return count_groups(sketches, RMinHashLSH(THRESHOLD, HASHES, 32))


def datasketch(folder):
    from datasketch import MinHash, MinHashLSH

    encoded = ([shingle.encode() for shingle in shingles] for shingles in shingled(folder))
    return count_groups(MinHash.bulk(encoded, num_perm=HASHES), MinHashLSH(THRESHOLD, HASHES))


def extraction(folder):
    import office_oxide
    import pypdfium2

    for path in sorted(folder.rglob("*.pdf")):
        for page in pypdfium2.PdfDocument(path):
            page.get_textpage().get_text_range()
    for path in sorted(folder.rglob("*.docx")):
        with contextlib.suppress(Exception):  # a damaged file has no text to take time over
            office_oxide.extract_text(str(path))
    return 0


def shingled(folder):
    for path in sorted(folder.rglob("*")):
        if path.suffix in TEXT_SUFFIXES and path.is_file():
            words = re.findall(r"\w+", path.read_text("utf-8", "replace").lower())
            yield list(map(" ".join, zip(words, words[1:], words[2:], strict=False))) or words


def count_groups(sketches, index):
    parent = list(range(len(sketches)))

    def root(number):
        while parent[number] != number:
            parent[number] = parent[parent[number]]
            number = parent[number]
        return number

    for number, sketch in enumerate(sketches):
        for earlier in index.query(sketch):
            if sketch.jaccard(sketches[earlier]) >= THRESHOLD:
                parent[root(number)] = root(earlier)
        index.insert(number, sketch)
    return len({root(number) for number in range(len(parent)) if parent[number] != number})


LIBRARIES = {"czkawka": czkawka, "rensa": rensa, "datasketch": datasketch, "pypdfium2": extraction}

if __name__ == "__main__":
    print(LIBRARIES[sys.argv[1]](Path(sys.argv[2])))
