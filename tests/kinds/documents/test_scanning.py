"""Documents through a whole scan."""

import os

from dupfinder.model.options import Options
from dupfinder.scanning.pipeline import run_scan
from tests.kinds.documents.makers import as_bytes, docx, fixture, pdf, prose

TEXT = prose(300)


def scan(folder, files):
    """The first file is the newest."""
    for age, (name, content) in enumerate(files.items()):
        (folder / name).write_bytes(as_bytes(content))
        os.utime(folder / name, (1e9, 1e9 - age))
    return run_scan([str(folder)], Options(workers=1))


def relations(group):
    return {os.path.basename(row.path): row.relation for row in group}


def test_the_versions_of_a_report_form_one_group(tmp_path):
    files = {
        "report.docx": docx(TEXT),
        "report final.pdf": pdf(TEXT),
        "report (2).doc": rf"{{\rtf1 {TEXT[:-200]} and another ending}}",
        "excerpt": " ".join(TEXT.split()[100:180]),
        "other.txt": prose(300, 1),
    }
    (group,) = scan(tmp_path, files).groups
    assert relations(group) == {
        "report.docx": "keeper",
        "report final.pdf": "same-content",
        "report (2).doc": "similar",
        "excerpt": "contained",
    }


def test_a_bill_finds_its_copy_among_many_of_one_template(tmp_path):
    bills = {f"{n}.txt": f"Bill {n}\n{TEXT} total {7 * n}.50" for n in range(60)}
    (group,) = scan(tmp_path, bills | {"copy.pdf": pdf(bills["41.txt"])}).groups
    (twin,) = (row for row in group if row.relation == "same-content")
    assert len(group) == 61
    assert (twin.path, twin.compared_to) == (str(tmp_path / "41.txt"), str(tmp_path / "copy.pdf"))


def test_a_shared_footer_forms_no_group(tmp_path):
    footer = prose(120, 99)
    files = {f"{n}.txt": f"{prose(100 + 20 * n, n)}\n{footer}" for n in range(10)}
    assert scan(tmp_path, files | {"note.txt": f"{prose(6, 50)}\n{footer}"}).groups == ()


def test_locked_files_are_listed_and_match_by_their_bytes(tmp_path):
    result = scan(tmp_path, dict.fromkeys(("a.odt", "b.odt"), fixture("locked.odt")))
    assert [skipped.reason for skipped in result.skipped] == ["it is password-protected"] * 2
    assert [row.relation for row in result.groups[0]] == ["keeper", "identical"]
