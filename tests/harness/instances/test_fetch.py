"""Fetching, from a loopback server and from folders. The catalogue is replaced by a small one."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from hybridbench.harness.instances import fetch as fetching
from hybridbench.harness.instances.catalogue import Catalogue, Entry
from hybridbench.harness.instances.fetch import fetch
from hybridbench.solvers.core.errors import InputError, RunError

FILES = {"first.clq.b": b"one" * 2000, "second.clq.b": b"two" * 2000}


class Handler(BaseHTTPRequestHandler):
    """Serves /BEHAVIOUR/FILE."""

    def do_GET(self):
        _, behaviour, name = self.path.split("/")
        self.server.asked.append(behaviour)
        if behaviour == "silent":
            self.server.closing.wait(10)
            return
        whole = FILES[name]
        body = {"corrupt": whole[::-1], "cut": whole[:3000], "stalled": whole[:3000]}
        self.send_response(404 if behaviour == "absent" else 200)
        self.send_header("Content-Length", str(len(whole)))
        self.end_headers()
        self.wfile.write(body.get(behaviour, whole))
        if behaviour == "stalled":
            self.server.closing.wait(10)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        server.closing = threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture(autouse=True)
def mirrors(monkeypatch):
    """The catalogue's mirrors: none, until a test adds its own."""
    graphs = {"built": Entry("built", "", generator="gnm")}
    for file, content in FILES.items():
        name = file.removesuffix(".clq.b")
        graphs[name] = Entry(name, "", file_sha256=hashlib.sha256(content).hexdigest())
    catalogue = Catalogue([], graphs)
    monkeypatch.setattr(fetching, "catalogue", lambda: catalogue)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return catalogue.mirrors


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("HYBRIDBENCH_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_all_files_are_fetched_once(server, data, capfd):
    lines = []
    assert fetch([], f"{server.url}/good/", lines.append) == [data / name for name in FILES]
    fetch([], f"{server.url}/good", lines.append)
    assert contents(data) == FILES
    assert server.asked == ["good", "good"]
    assert [line.split()[1] for line in lines] == ["fetched", "fetched", "already", "already"]
    assert capfd.readouterr() == ("", "")


def test_a_damaged_file_is_replaced(server, data):
    data.mkdir()
    (data / "first.clq.b").write_bytes(b"damaged")
    fetch(["first"], f"{server.url}/good", print)
    assert contents(data) == {"first.clq.b": FILES["first.clq.b"]}


def test_mirrors_are_tried_in_turn(server, mirrors, data):
    behaviours = ["absent", "cut", "corrupt", "good"]
    mirrors.extend(f"{server.url}/{behaviour}" for behaviour in [*behaviours, "unused"])
    fetch([], None, print)
    assert contents(data) == FILES
    assert server.asked == behaviours * 2


@pytest.mark.parametrize(
    ("behaviour", "cause"), [("absent", "404"), ("cut", "was cut"), ("corrupt", "SHA-256")]
)
def test_a_bad_mirror_leaves_nothing_and_says_what_to_do(server, mirrors, data, behaviour, cause):
    mirrors.append(f"{server.url}/good")
    with pytest.raises(RunError, match=f"(?s)first and 1 more.*{cause}.*--mirror"):
        fetch([], f"{server.url}/{behaviour}", print)
    assert contents(data) == {}


@pytest.mark.parametrize("behaviour", ["silent", "stalled"])
def test_a_dead_mirror_is_waited_for_once(server, data, monkeypatch, behaviour):
    monkeypatch.setattr(fetching, "SILENCE_SECONDS", 0.3)
    lines = []
    with pytest.raises(RunError, match=r"no answer|went silent"):
        fetch([], f"{server.url}/{behaviour}", lines.append)
    assert len(lines) == 1
    assert contents(data) == {}


def test_a_refused_connection_moves_on_to_the_next_mirror(server, mirrors, data):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        mirrors.extend([f"http://127.0.0.1:{deaf.getsockname()[1]}", f"{server.url}/good"])
        fetch([], None, print)
    assert contents(data) == FILES


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [("MAX_FILE_BYTES", 2000, "far more"), ("SECONDS_FOR_A_FILE", -1, "takes more than")],
)
def test_an_endless_transfer_is_ended(server, data, monkeypatch, limit, value, cause):
    monkeypatch.setattr(fetching, limit, value)
    with pytest.raises(RunError, match=cause):
        fetch([], f"{server.url}/good", print)
    assert contents(data) == {}


def test_an_interrupt_leaves_no_partial_file(server, data, monkeypatch):
    def interrupt(sink):
        assert sink.tell() > 0
        raise KeyboardInterrupt

    monkeypatch.setattr(fetching._BoundedSink, "flush", interrupt)
    with pytest.raises(KeyboardInterrupt):
        fetch([], f"{server.url}/good", print)
    assert contents(data) == {}


@pytest.mark.parametrize("as_url", [False, True])
def test_a_folder_gives_the_files_that_it_has(tmp_path, data, as_url):
    folder = tmp_path / "my mirror"
    folder.mkdir()
    (folder / "second.clq.b").write_bytes(FILES["second.clq.b"])
    with pytest.raises(RunError, match="could not fetch first:"):
        fetch([], folder.as_uri() if as_url else str(folder), print)
    assert contents(data) == contents(folder)
    assert (data / "second.clq.b").stat().st_mode == (folder / "second.clq.b").stat().st_mode


def test_an_unusable_data_folder_says_what_to_do(server, data):
    data.write_text("a file is in the way")
    with pytest.raises(RunError, match="HYBRIDBENCH_DATA"):
        fetch([], f"{server.url}/good", print)


@pytest.mark.parametrize(
    ("names", "mirror", "cause"),
    [
        (["frist"], None, "did you mean first"),
        (["built"], None, "no file to fetch"),
        ([], "no/such/folder", "neither a folder nor"),
        ([], "http://", "neither a folder nor"),
    ],
)
def test_wrong_arguments_are_input_errors(names, mirror, cause):
    with pytest.raises(InputError, match=cause):
        fetch(names, mirror, print)
