"""The server serves one person on one machine."""

import json
import socket

import pytest

from hvrpcr.app.guard import MOST_UPLOAD_BYTES
from hvrpcr.app.server import _listening

from .driving import SHOPS


def upload(server, name, text, role="unused"):
    return server.request(f"/{server.token}/api/files?name={name}&size={len(text)}&role={role}", text)


def test_it_listens_on_loopback_only_and_prints_a_long_token(server):
    with _listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"
    assert server.address == f"http://127.0.0.1:{server.port}/?token={server.token}"
    assert len(server.token) >= 32


@pytest.mark.parametrize("path", ["/", "/?token=", "/?token=%C3%A9", "/api/state", f"/{'0' * 32}/api/state"])
def test_nothing_is_served_without_the_token(server, path):
    answer = server.request(path)
    assert (answer.status, server.token in answer.text) == (403, False)


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "example.test"},
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(server, header):
    assert server.request(f"/?token={server.token}", **header).status == 403
    assert server.request(f"/{server.token}/api/do/clear", "{}", **header).status == 403


def test_the_page_may_load_only_its_own_files_and_the_tiles(server, tile_server):
    policy = server.request(f"/?token={server.token}").headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self'" in policy
    assert f"img-src 'self' http://127.0.0.1:{tile_server.server_port};" in policy


def test_a_large_upload_is_refused_before_it_is_sent(server):
    path = f"/{server.token}/api/files?name=a&size=1"
    answer = server.request(path, method="POST", content_length=str(MOST_UPLOAD_BYTES + 1))
    assert (answer.status, answer.text) == (413, "An upload may be at most 64 MB.")
    assert server.request(path, method="POST", transfer_encoding="chunked").status == 411


def test_no_request_names_a_file_on_the_server(server, tmp_path):
    private = tmp_path / "depot.csv"
    private.write_text("id,x,y\nhidden,1,2\n")
    server.do("clear")
    assert (
        json.loads(upload(server, private, SHOPS["shops.csv"]).text)["data"]["files"][0]["name"].count("/")
        == 0
    )
    assert "hidden" in private.read_text()
    upload(server, "fleet.csv", SHOPS["fleet.csv"])
    for option in ("fleet", "distances", "durations"):
        assert server.do("set_option", option=option, value=str(private)).status == 400
    answer = server.do("set_option", option="depot", value=str(private))
    assert (json.loads(answer.text)["data"]["instance"], "hidden" in answer.text) == (None, False)
    assert server.request(f"/{server.token}/static/../web.py").status == 404
    assert server.request(f"/{server.token}/api/download/depot.csv").status == 400


def test_no_request_names_a_plug_in_and_a_malformed_one_is_refused(server):
    server.do("sample", key="paper")
    assert "unknown method" in server.do("solve", request={"method": "heuristics/savings.py:savings"}).text
    for action, arguments in [
        ("solve", {"request": {"time_limit": -1}}),
        ("solve", {"request": {"time_limit": "inf"}}),
        ("solve", {"work": 1}),
        ("move", {"move": {"customer": "1", "target": 7}}),
        ("edit", {"edit": {"table": "limits", "field": "__class__", "text": "1"}}),
        ("edit", {"edit": {"table": "remedy", "field": "name", "text": "1"}}),
        ("take_up", {"among": "fleets", "index": 0}),
        ("close", {}),
    ]:
        assert server.do(action, **arguments).status == 400, (action, arguments)


def test_the_command_explains_bad_arguments(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port 0 picks a free one" in cli("app", "--no-browser", "--port", taken.getsockname()[1]).err
    for arguments, cause in [
        (["missing.csv"], "missing.csv: cannot be read"),
        (["example", "missing.sol"], "missing.sol: cannot be read"),
        (["example", "--min-load", "1.5"], "is above"),
        (["--tiles", "tiles.png"], "{z}"),
        (["--max-stops", "3"], "need an INSTANCE"),
    ]:
        outcome = cli("app", "--no-browser", *arguments)
        assert (outcome.status, cause in outcome.err) == (2, True), outcome.err
