"""Serves the app on loopback until it is interrupted."""

import os
import re
import secrets
import socket
from collections.abc import Callable
from contextlib import closing, suppress

import uvicorn

from hvrpcr.app.guard import Guard
from hvrpcr.app.web import web_app
from hvrpcr.app.workspace import Workspace
from hvrpcr.problem.errors import InputError, shown

_LOOPBACK = "127.0.0.1"


def serve(work: Workspace, port: int, tiles: str | None, announce: Callable[[str], None]) -> None:
    """`announce` is given the address once the port takes connections."""
    token, tile_origin = secrets.token_hex(16), _origin_of(tiles) if tiles else ""
    with _listening(port) as listener, closing(work), suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        app = Guard(web_app(work, token, tiles), token=token, port=port, tile_origin=tile_origin)
        config = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        announce(f"http://{_LOOPBACK}:{port}/?token={token}")
        uvicorn.Server(config).run([listener])


def _listening(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port takes a number from 0 to 65535, not {port}")
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0).lower()
        raise InputError(f"port {port} cannot be used: {cause}; --port 0 picks a free one") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each small answer waits 40 ms
    return listener


def _origin_of(tiles: str) -> str:
    origin = re.match(r"(https?://[A-Za-z0-9.-]+(?::\d+)?)/", tiles)
    if not origin or not all(part in tiles for part in ("{z}", "{x}", "{y}")):
        raise InputError(
            f"--tiles takes an address such as https://HOST/{{z}}/{{x}}/{{y}}.png, not {shown(tiles)}"
        )
    return origin[1]
