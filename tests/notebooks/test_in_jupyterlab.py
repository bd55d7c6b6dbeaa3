"""A student's first hour, in a real JupyterLab on the loopback.

With SEQLAB_SCREENSHOT set to a file name, the wrong answer and its card are saved there.
"""

import json
import os
import secrets
import subprocess
import sys
import time

import pytest
from browser import chromium
from courses import make_course
from playwright.sync_api import expect

STAGE = "02_viterbi"
PATIENCE = 120  # seconds, for a busy machine
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false"},
    # Every cell stays in the page, so that a test can find it without scrolling.
    "notebook-extension/tracker": {"windowingMode": "none"},
}
WRONG = """def viterbi_table(emission, transition, start):
    table, pointers = np.zeros(emission.shape), np.zeros(emission.shape, dtype=int)
    table[0] = start * emission[0]
    for t in range(1, len(emission)):
        candidates = table[t - 1][:, None] * transition
        table[t], pointers[t] = candidates.sum(0) * emission[t], candidates.argmax(0)
    return table, pointers"""
MENDED = WRONG.replace(".sum(", ".max(")


@pytest.fixture
def handout_url(tmp_path):
    make_course(tmp_path / "course", stages=(STAGE,))
    home = tmp_path / "jupyter"
    for plugin, values in SETTINGS.items():
        path = home / f"lab/user-settings/@jupyterlab/{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    folders = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    token = secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port=0"]
    command += ["--ip=127.0.0.1", "--LabApp.extension_manager=readonly"]
    with (tmp_path / "server.log").open("w") as log:
        server = subprocess.Popen(
            command,
            cwd=tmp_path / "course" / "release" / STAGE,
            env={**os.environ, **folders, "JUPYTER_TOKEN": token},
            stderr=log,
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not any(home.glob("jpserver-*-open.html")):
            assert server.poll() is None and time.monotonic() < deadline, "see server.log"
            time.sleep(0.2)
        url = json.loads(next(home.glob("jpserver-*.json")).read_text())["url"]
        yield f"{url}lab/tree/{STAGE}.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait()


def cell_with(page, text):
    editor = page.locator(".cm-content", has_text=text)
    return page.locator(".jp-CodeCell", has=editor).first


def run(page, cell, source=None):
    cell.locator(".cm-content").click()
    if source:
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text(source)
    page.keyboard.press("ControlOrMeta+Enter")


def save_picture(page, first, last, path):
    first.evaluate("cell => cell.scrollIntoView()")
    top, bottom = first.bounding_box(), last.bounding_box()
    height = bottom["y"] + bottom["height"] - top["y"]
    page.screenshot(path=path, clip={**top, "height": height})


def test_a_student_runs_a_handout_reads_a_cause_mends_it_and_steps_the_trellis(handout_url):
    def shows(place, text):
        expect(place).to_contain_text(text, timeout=PATIENCE * 1000)

    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1250, "height": 1100})
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(handout_url)
        shows(page.locator("#jp-main-statusbar"), "Idle")
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        shows(page.locator(".jp-Notebook"), "0 of 7 exercises pass in the saved file")
        assert "Traceback" not in page.locator(".jp-Notebook").inner_text()

        page.get_by_role("heading", name="Exercise 5").scroll_into_view_if_needed()
        answer = cell_with(page, "def viterbi_table")
        check = cell_with(page, 'lab.check("viterbi_table")')
        trellis = cell_with(page, 'lab.started("viterbi_table")')
        run(page, answer, WRONG)
        run(page, check)
        shows(check, "Likely cause: A cell adds its candidates up")
        run(page, trellis)
        shows(trellis.locator(".finding"), "breaks the recurrence is NOUN at “walks”")
        if picture := os.environ.get("SEQLAB_SCREENSHOT"):
            save_picture(page, answer, check, picture)

        run(page, answer, MENDED)
        run(page, check)
        shows(check, "viterbi_table passes")
        run(page, trellis)
        shows(trellis.locator(".finding"), "The best path is NOUN NOUN VERB")
        trellis.locator(".finding").click()
        for key in ["ArrowRight", "ArrowRight", "ArrowDown"]:
            page.keyboard.press(key)
        shows(trellis.locator(".heading"), "VERB at “help”")
