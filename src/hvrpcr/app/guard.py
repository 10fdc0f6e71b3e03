"""Who may talk to the app, and what a browser may do with its answers."""

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_UPLOAD_BYTES = 64 * 2**20
TOO_LARGE = f"An upload may be at most {MOST_UPLOAD_BYTES >> 20} MB."


class Guard:
    """Refuses a request before its body is read, unless it is from this machine's page and has the token.

    The page is `/?token=TOKEN` and all else is under `/TOKEN/`. A cookie would also go to other local ports.
    """

    def __init__(self, app: ASGIApp, *, token: str, port: int, tile_origin: str = "") -> None:
        self._app, self._token = app, token
        names = ("127.0.0.1", "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())
        policy = (
            "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self'; "
            f"style-src-attr 'unsafe-inline'; img-src 'self' {tile_origin}; "
            "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
        )
        self._headers = [
            (b"content-security-policy", policy.encode()),
            (b"referrer-policy", b"strict-origin"),  # a tile server must not learn the token
            (b"x-content-type-options", b"nosniff"),
            (b"cache-control", b"no-store"),
        ]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *self._headers]
            await send(message)

        refusal = self._refusal(scope)
        answer = PlainTextResponse(refusal[1], refusal[0], {"connection": "close"}) if refusal else self._app
        await answer(scope, receive, send_guarded)

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers = Headers(scope=scope)
        host = headers.get("host")
        if host not in self._hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403, "This app answers only its own page, at 127.0.0.1."
        in_query = parse_qs(scope["query_string"].decode("latin-1")).get("token", [""])[0]
        in_path = scope["path"].removeprefix("/").partition("/")[0]
        if not any(
            secrets.compare_digest(given.encode(errors="replace"), self._token.encode())
            for given in (in_query, in_path)
        ):
            return 403, "The token is missing or out of date. Open the address that hvrpcr app printed."
        if "transfer-encoding" in headers:
            return 411, f"An upload must state its length. {TOO_LARGE}"
        if int(headers.get("content-length", 0)) > MOST_UPLOAD_BYTES:
            return 413, TOO_LARGE
        return None
