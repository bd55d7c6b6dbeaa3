import os
import re
import subprocess
import sys
from pathlib import Path

from term_courses import rows_of

GUIDE = Path(__file__).parents[3] / "docs" / "instructors.md"


def test_the_instructors_guide_runs_as_written(tmp_path):
    text = GUIDE.read_text(encoding="utf-8")
    commands, samples = (re.findall(rf"(?s)```{kind}\n(.*?)```", text) for kind in ("sh", "text"))
    policy, account = samples
    (tmp_path / "policy.ini").write_text(policy)
    script = "".join(commands).replace("cd nlp-course\n", "cd nlp-course\ncp ../policy.ini .\n")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    run = subprocess.run(
        ["bash", "-ec", script],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    assert set(account.splitlines()) <= set(run.stdout.splitlines())
    assert "2027-02-12 17:00 EST" in run.stdout
    marks = (tmp_path / "nlp-course" / "marks.csv").read_text(encoding="utf-8")
    in_demo = (tmp_path / "practice" / "uploads" / "gradebook.csv").read_text(encoding="utf-8")
    assert rows_of(marks) == rows_of(in_demo)
    for made in (
        "feedback.zip",
        "term.csv",
        "reports/02_viterbi.html",
        "gradescope/02_viterbi.zip",
    ):
        assert (tmp_path / "nlp-course" / made).is_file()
