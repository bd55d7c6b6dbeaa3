import hashlib
import json
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from seqlab.downloads import Dataset, PinnedFile, download, read_manifest
from seqlab.errors import SeqlabError
from seqlab.extras import download_extra, load_extra

CONTENT = b"Oslo\tB-location\n\n" * 1000
BODIES = {"/good": CONTENT, "/cut": CONTENT[:99], "/changed": CONTENT[::-1], "/long": CONTENT * 2}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.path == "/dropped":
            return
        if self.path not in BODIES:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(max(len(CONTENT), len(BODIES[self.path]))))
        self.end_headers()
        self.wfile.write(BODIES[self.path])

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("SEQLAB_MIRROR", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def pinned(server, name, route):
    url = f"http://127.0.0.1:{server.server_port}/{route}"
    return PinnedFile(name, url, len(CONTENT), hashlib.sha256(CONTENT).hexdigest())


def served(server, route="good"):
    files = (pinned(server, "first", "good"), pinned(server, "second", route))
    return Dataset("toy", "Toy", "CC0", "nobody", True, files)


def test_files_are_downloaded_once_with_progress(server, tmp_path):
    progress = []
    for _ in range(2):
        folder = download(served(server), tmp_path / "toy", progress.append)
    assert (folder / "second").read_bytes() == CONTENT
    assert (len(server.asked), sum(progress)) == (2, 2 * len(CONTENT))


@pytest.mark.parametrize(
    ("route", "message"),
    [("cut", "cut off: 99 of"), ("changed", "SHA-256"), ("long", "SHA-256"),
     ("absent", "Not Found"), ("dropped", "Could not get")],
)  # fmt: skip
def test_a_bad_download_gives_one_line_and_leaves_nothing(server, tmp_path, route, message):
    with pytest.raises(SeqlabError, match=message) as caught:
        download(served(server, route), tmp_path / "toy")
    assert "\n" not in str(caught.value)
    assert list(tmp_path.iterdir()) == []


def test_a_damaged_cache_is_fetched_again(server, tmp_path):
    (download(served(server), tmp_path / "toy") / "first").write_bytes(b"oops")
    assert (download(served(server), tmp_path / "toy") / "first").read_bytes() == CONTENT


def test_downloads_at_the_same_time_leave_one_whole_folder(server, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: download(served(server), tmp_path / "toy"), range(4)))
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["first", "second", "toy"]


def test_a_mirror_replaces_the_network_and_is_verified_too(server, tmp_path, monkeypatch):
    monkeypatch.setenv("SEQLAB_MIRROR", str(tmp_path))
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "first").write_bytes(CONTENT)
    with pytest.raises(SeqlabError, match="check SEQLAB_MIRROR"):
        download(served(server), tmp_path / "cached")
    (tmp_path / "toy" / "second").write_bytes(CONTENT[::-1])
    with pytest.raises(SeqlabError, match="SHA-256"):
        download(served(server), tmp_path / "cached")
    (tmp_path / "toy" / "second").write_bytes(CONTENT)
    assert (download(served(server), tmp_path / "cached") / "second").read_bytes() == CONTENT
    assert server.asked == []


def test_a_student_is_told_how_to_get_an_extra_and_can(server, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SEQLAB_CORPUS", str(tmp_path))
    monkeypatch.setenv("SEQLAB_CACHE", str(tmp_path / "cache"))
    names = ("wnut17train.conll", "emerging.dev.conll", "emerging.test.annotated")
    files = [vars(pinned(server, name, "good")) for name in names]
    entry = {"title": "Toy", "licence": "CC0", "credit": "none", "shareable": True, "files": files}
    (tmp_path / "manifest.json").write_text(json.dumps({"format": 1, "corpora": {"wnut17": entry}}))
    assert load_extra("wnut17") is None
    assert 'download_extra("wnut17")' in capsys.readouterr().out
    download_extra("wnut17")
    assert load_extra("wnut17").test == [[("Oslo", "B-location")]] * 1000


def test_a_newer_manifest_is_refused(tmp_path):
    (tmp_path / "manifest.json").write_text('{"format": 2}')
    with pytest.raises(SeqlabError, match="newer seqlab"):
        read_manifest(tmp_path / "manifest.json")
