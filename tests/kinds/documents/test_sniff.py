import random
import subprocess
import sys

import pytest

from dupfinder.kinds.documents import limits
from dupfinder.kinds.documents.sniff import size_limit
from tests.kinds.documents.makers import FILES, docx, epub, fixture, pdf, prose, zipped


@pytest.mark.parametrize("name", sorted(path.name for path in FILES.glob("[lsc]*")))
def test_an_office_file_is_told_without_its_suffix(name):
    assert size_limit(fixture(name)[:8192], "file") == limits.DOCUMENT_BYTES


def test_other_documents_are_told_without_their_suffix():
    for data in (pdf("a"), b"junk\n" + pdf("a"), docx("a"), epub("a")):
        assert size_limit(data[:8192], "file") == limits.DOCUMENT_BYTES


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("text", ["a b", "Привет, мир " * 900, "今天下雨了。" * 900], ids=len)
def test_text_has_the_limit_for_text(text, encoding):
    assert size_limit(text.encode(encoding)[:8192], "file") == limits.TEXT_BYTES


def test_random_bytes_are_turned_down_even_after_a_byte_order_mark():
    rng = random.Random(1)
    for start in (b"", b"\xff\xfe") * 1000:
        assert size_limit(start + rng.randbytes(1000), "file.txt") is None


@pytest.mark.parametrize(
    "head",
    [
        b"\0\0\0\x20ftypisom\0\0\2\0isomiso2",
        b"\x7fELF\2\1\1" + bytes(200),
        bytes(4096),
        zipped({"holiday/a.txt": prose(50)}),
        zipped({"META-INF/MANIFEST.MF": "Manifest-Version: 1.0"}),
    ],
    ids=["video", "program", "zeros", "zip", "jar"],
)
def test_what_is_no_document_is_turned_down(head):
    assert size_limit(head, "file") is None


def test_a_lock_file_is_not_taken_for_a_damaged_document():
    assert size_limit(bytes(162), "/a/~$report.docx") is None


def test_sniffing_loads_nothing_heavy():
    code = "import sys, dupfinder.kinds.documents.sniff; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
