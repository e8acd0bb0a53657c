import json
import os
import re
import signal
import socket
import sys
from urllib.error import HTTPError

import psutil
import pytest

from pqcr_explore import InputError
from pqcr_explore.cli import launch
from tests.project.running import PATIENCE, private_jupyter, serving

COMMAND = [sys.executable, "-m", "pqcr_explore"]


@pytest.fixture
def busy():
    with socket.create_server((launch.HOST, 0)) as listener:
        yield listener.getsockname()[1]


@pytest.fixture
def home(tmp_path):
    """A user whose own "python3" kernel and Voila settings would not work for us."""
    kernel = tmp_path / private_jupyter(tmp_path)["JUPYTER_DATA_DIR"] / "kernels" / "python3"
    kernel.mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (kernel / "kernel.json").write_text(json.dumps(spec))
    (tmp_path / "voila.json").write_text('{"VoilaConfiguration": {"template": "no-such"}}')
    return tmp_path


def status_of(server, path, **headers):
    with pytest.raises(HTTPError) as refusal:
        server.get(path, **headers)
    refusal.value.close()
    return refusal.value.code


def assert_stops_cleanly(server):
    if os.name != "nt":
        kernels = server.process.children(recursive=True)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
        assert not psutil.wait_procs(kernels, PATIENCE)[1]


def test_the_usual_port_gives_way_when_it_is_busy(busy):
    assert launch.free_port(None, busy) not in (0, busy)
    assert launch.free_port(0, busy) not in (0, busy)


@pytest.mark.parametrize("start", [launch.dashboard, launch.lab])
def test_a_busy_port_that_was_asked_for_is_an_error(start, busy):
    with pytest.raises(InputError, match=f"port {busy}: another program"):
        start(busy, False)


def test_copies_are_completed_and_never_overwritten(tmp_path):
    folder = tmp_path / "new" / "größe"
    assert launch.copy_notebooks(folder) == []
    (folder / launch.FIRST_LESSON).write_text("my work")
    (folder / "dashboard.ipynb").unlink()
    assert launch.copy_notebooks(folder) == [launch.FIRST_LESSON]
    assert (folder / launch.FIRST_LESSON).read_text() == "my work"
    assert len(list(folder.iterdir())) == len(list(launch.notebooks().glob("*.ipynb")))


def test_copies_from_a_read_only_install_can_be_edited(tmp_path, monkeypatch):
    (tmp_path / "a.ipynb").write_text("{}")
    (tmp_path / "a.ipynb").chmod(0o444)
    monkeypatch.setattr(launch, "notebooks", lambda: tmp_path)
    launch.copy_notebooks(tmp_path / "copies")
    assert (tmp_path / "copies" / "a.ipynb").stat().st_mode & 0o200


@pytest.mark.parametrize("place", ["file", "file/below"])
def test_a_place_that_cannot_hold_the_copies_is_explained(tmp_path, place):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match="--directory"):
        launch.lab(0, False, tmp_path / place)
    assert (tmp_path / "file").read_text() == "mine"


def test_the_dashboard_is_served_and_nothing_else(home):
    with serving([*COMMAND, "--no-browser", "--port", "0"], home) as server:
        page = server.get()
        assert "application/vnd.jupyter.widget-view+json" in page
        assert not re.findall(r"""<(?:link|script)[^>]*(?:href|src)=["']https?:""", page)
        listening = {c.laddr.ip for c in server.process.net_connections() if c.status == "LISTEN"}
        assert listening == {"127.0.0.1"}
        for path in (f"/{launch.FIRST_LESSON}", "/voila/files/dashboard.ipynb", "/voila/tree"):
            assert status_of(server, path) in (403, 404)
        assert status_of(server, "/", Host="elsewhere.example") == 403
        assert_stops_cleanly(server)


def test_lab_opens_the_first_lesson_behind_a_token_with_this_python(home):
    command = [*COMMAND, "lab", "--no-browser", "--port", "0", "--directory", "my course"]
    with serving(command, home) as server:
        assert f"/lab/tree/{launch.FIRST_LESSON}?token=" in server.address
        assert json.loads(server.get(f"/api/contents/{launch.FIRST_LESSON}"))["writable"]
        (kernel,) = json.loads(server.get("/api/kernelspecs"))["kernelspecs"].values()
        assert kernel["spec"]["argv"][0] == sys.executable
        assert "apputils-extension:announcements" in server.get("/lab")
        assert status_of(type(server)(server.process, server.root), "/api/contents") == 403
        assert_stops_cleanly(server)
