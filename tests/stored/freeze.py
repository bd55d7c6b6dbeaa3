"""Freeze a small course as today's seqlab stores it: `python tests/stored/freeze.py FILE.tar.xz`.

Run it once for each new format, with `tests/` on PYTHONPATH. An archive is never made again.
"""

import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from courses import STAGE, editing, mark_by_hand
from term_courses import seqlab, write_policy
from toy_language import toy_sentences

from seqlab_autograder.course.creation import init_course
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.simulation import downloads
from seqlab_autograder.term.policy import read_policy

POLICY = f"""[course]
version = 1
time zone = Europe/Berlin
late penalty = 5% per day
largest penalty = 50%
grace = 15 minutes

[extensions {STAGE}]
student06 = 1 day

[points {STAGE}]
viterbi = 5

[handed in {STAGE}]
student02 = 2027-02-15 08:30
"""


def toy_course(scratch):
    (treebank := scratch / "toy").mkdir()
    lines = ("".join(f"{word}\t{tag}\n" for word, tag in each) for each in toy_sentences(100))
    (treebank / "train.tsv").write_text("\n".join(lines), encoding="utf-8")
    course = init_course(scratch / "course", treebank, [STAGE])
    with editing(course.source(STAGE)) as notebook:
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                cell.update(outputs=[], execution_count=None)
    write_policy(course, POLICY)
    return course


def teach(course, scratch):
    assert seqlab(course, "release", STAGE, "--due", "2027-02-12 17:00") == 0
    download, sheet = scratch / "download.zip", scratch / "worksheet.csv"
    download.write_bytes(downloads.moodle_download(course, STAGE))
    due = read_policy(course).due(STAGE)
    sheet.write_bytes(downloads.moodle_worksheet(course, STAGE, 20, due).encode())
    assert seqlab(course, "collect", STAGE, download, "--roster", sheet) == 0
    assert seqlab(course, "grade", STAGE, "--jobs", 1) == 0
    for cell in read_outline(course, STAGE).of_kind("written"):
        mark_by_hand(course, "student01", cell.id, 1.5, "Marked by hand before the upgrade.")
    for kind in ("csv", "json"):
        assert (
            seqlab(course, "export", "--format", kind, "--output", course.root / f"marks.{kind}")
            == 0
        )


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        course = toy_course(Path(scratch))
        teach(course, Path(scratch))
        # A handout carries its own copy of the package, which no later seqlab reads.
        shutil.rmtree(course.release(STAGE) / "seqlab")
        course.release(STAGE).with_suffix(".zip").unlink()
        with tarfile.open(sys.argv[1], "x:xz") as archive:
            archive.add(course.root, "course", filter=anonymous)
