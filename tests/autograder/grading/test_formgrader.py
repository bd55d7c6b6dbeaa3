"""The real formgrader, in a browser, on a course that `seqlab grade` has graded."""

import csv
import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

from browser import chromium
from courses import STAGE, automatic_marks, hand_in_class, make_course

from seqlab_autograder.cli.main import main
from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.grading.batch import grade_stage


@contextmanager
def formgrader(course, scratch):
    """Yield the formgrader's address and the token to log in with."""
    folders = {f"JUPYTER_{kind}_DIR": str(scratch / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "jupyter_server", "--ip=127.0.0.1", "--port=0", "--allow-root"]
    command += ["--ServerApp.jpserver_extensions=jupyter_lsp=False"]
    with subprocess.Popen(command, cwd=course.root, env=os.environ | folders) as server:
        try:
            while not (found := list(scratch.glob("RUNTIME/jpserver-*.html"))):
                assert server.poll() is None
                time.sleep(0.1)
            about = json.loads(next(found[0].parent.glob("jpserver-*.json")).read_text())
            yield f"http://127.0.0.1:{about['port']}/formgrader", about["token"]
        finally:
            server.terminate()


def test_a_mark_given_in_the_formgrader_reaches_the_export_and_the_feedback(tmp_path, capsys):
    course = make_course(tmp_path / "course")
    graded, waiting = hand_in_class(course, ["mixed", "right"])
    grade_stage(course, STAGE, students=[graded])
    written = read_outline(course, STAGE).of_kind("written")

    with formgrader(course, tmp_path) as (address, token), chromium() as browser:
        page = browser.new_page(extra_http_headers={"Authorization": f"token {token}"})
        page.set_default_timeout(60_000)

        def saving():
            return page.expect_response(lambda r: r.request.method in ("PUT", "POST") and r.ok)

        page.goto(f"{address}/manage_submissions/{STAGE}")
        with saving() as autograding:
            page.locator("tr", has_text=waiting).locator("td.autograde a").click()
        assert autograding.value.json()["success"]

        page.goto(f"{address}/gradebook/{STAGE}/{STAGE}")
        page.locator("tr", has_text=graded).locator("td.name a").first.click()
        page.get_by_text("is not right yet").first.wait_for()
        page.wait_for_load_state("networkidle")
        entries = {cell.id: "1.5" for cell in written} | {f"{written[0].id}-comment": "Well put."}
        for field, text in entries.items():
            with saving():
                page.fill(f"#{field}", text)
                page.locator(f"#{field}").blur()

    assert automatic_marks(course)[waiting]["test_viterbi"] > 0
    total = sum(filter(None, automatic_marks(course)[graded].values())) + 1.5 * len(written)
    assert grade_stage(course, STAGE).graded == 0
    feedback = course.feedback(graded, STAGE).read_text(encoding="utf-8")
    assert f"<strong>{total:g}</strong>" in feedback and "Well put." in feedback
    assert main(["export", "--course", str(course.root), "--format", "csv"]) == 0
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert [float(row["score"]) for row in rows if graded in row.values()] == [total]
