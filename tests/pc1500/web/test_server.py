"""The command, and the guards in front of the routes."""

import socket
import threading
import webbrowser

import pytest

from pc1500.web.routes import MOST_MACHINES
from tests.pc1500.web.client import Tab, upload

app = pytest.importorskip("pc1500.web.app")
serve = pytest.importorskip("pc1500.cli.serve")


@pytest.fixture
def started(monkeypatch):
    """Lets `serve` go as far as running, and notes what it would have served, and where."""
    seen = {}

    class Server:
        def __init__(self, application, sockets, **_):
            seen.update(client=application.test_client(), address=sockets[0].getsockname())

        def run(self):
            pass

    monkeypatch.setattr("waitress.server.create_server", Server)
    return seen


def test_it_listens_on_loopback_and_opens_the_address_that_it_prints(cli, started, monkeypatch):
    opened, called = [], threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda url: (opened.append(url), called.set()))
    status, out, _ = cli("serve", "--port", 0)
    host, port = started["address"]
    assert (status, host) == (0, "127.0.0.1")
    assert called.wait(10) and opened == [f"http://127.0.0.1:{port}/"] and opened[0] in out


def test_the_listing_comes_from_the_environment(cli, started, monkeypatch, paper):
    monkeypatch.setenv("PC1500_LISTING", str(paper))
    assert cli("serve", "--port", 0, "--no-browser")[0] == 0
    original = started["client"].post("/api/catalogue", json={}).json["original"]
    assert (original["name"], len(original["needed"])) == (paper.name, 23)


def test_a_busy_port_is_a_clear_error(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, err = cli("serve", "--port", port, "--no-browser")
    assert status == 2 and f"cannot listen on port {port}" in err and "--port 0" in err


@pytest.mark.parametrize("arguments", [("--port", "65536"), ("--port", "x"), ("--listing", "absent.txt")])
def test_bad_arguments(cli, arguments):
    status, _, err = cli("serve", "--no-browser", *arguments)
    assert status == 2 and arguments[1] in err


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "foreign.example"},
        {"Host": "127.0.0.1.foreign.example:1500"},
        {"Host": "foreign.example", "Origin": "http://foreign.example"},
        {"Origin": "http://foreign.example"},
        {"Origin": "null"},
        {"Host": "127.0.0.1:1500", "Origin": "http://127.0.0.1:1501"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(client, headers):
    assert client.get("/", headers=headers).status_code == 403
    assert client.get("/static/main.js", headers=headers).status_code == 403
    assert client.post("/api/machines", json={"memory": "8K"}, headers=headers).status_code == 403


@pytest.mark.parametrize("host", ["127.0.0.1:1500", "localhost:1500"])
def test_its_own_origin_is_served_under_a_strict_policy(client, host):
    with client.get("/", headers={"Host": host, "Origin": f"http://{host}"}) as response:
        policy = response.headers["Content-Security-Policy"]
        assert response.status_code == 200 and "default-src 'none'" in policy and "unsafe" not in policy


def test_what_a_form_can_send_is_refused(client):
    assert client.post("/api/machines", data='{"memory": "8K"}', content_type="text/plain").status_code == 415


def test_no_request_reaches_a_file(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # the whole path may be too long to type
    (secret := tmp_path / "own.bas").write_text("10 REM SECRET\n")
    assert client.get("/static/../app.py").status_code == 404
    assert upload(client, "program", b"10 END", name=str(secret)).json["source"] == "10 END"
    report = Tab(client).type(f'CLOAD "{secret.name}"')
    assert "source" not in report and (report["halt"] or report["error"])


def test_sizes_are_bounded(client, monkeypatch):
    tab = Tab(client)
    assert tab.post("look", source="1" * app.LARGEST_MESSAGE).status_code == 413
    assert "limit" in tab.post("look", source="1" * 1_000_001).json["refusal"]
    assert "at most" in tab.post("type", line="1" * 401).json["refusal"]
    monkeypatch.setattr(app, "LARGEST_FILE", 5)
    assert upload(client, "program", b"10 END").status_code == 413


def test_the_machine_that_was_idle_longest_makes_way(client):
    used, idle = Tab(client), Tab(client)
    for _ in range(MOST_MACHINES - 1):
        used.do("look")
        Tab(client)
    assert (used.post("look").status_code, idle.post("look").status_code) == (200, 410)


@pytest.mark.parametrize(
    "body",
    [
        "[]",
        "{",
        pytest.param("[" * 100_000, id="nested"),
        '{"action": "dance"}',
        '{"action": ["look"]}',
        '{"action": "type", "line": 1}',
        '{"action": "type", "line": "\\ud800"}',
        '{"action": "look", "source": "10 PRINT \\"\\ud800\\""}',
        '{"action": "look", "breakpoints": [[]]}',
        '{"action": "look", "held": 1e999}',
    ],
)
def test_a_malformed_request_gets_a_reason(client, body):
    response = client.post(Tab(client).path, data=body, content_type="application/json")
    assert response.status_code == 400 and response.json["refusal"]
