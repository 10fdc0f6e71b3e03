"""The app's addresses: the page, its files, its state, actions, uploads and downloads."""

import json
from collections.abc import Callable
from html import escape
from importlib.resources import files
from itertools import accumulate
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Body, FastAPI, Header, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, PlainTextResponse

from hvrpcr.app.actions import perform
from hvrpcr.app.downloads import download
from hvrpcr.app.intake import bring
from hvrpcr.app.sources import File, Role
from hvrpcr.app.views.state import state_since
from hvrpcr.app.wording import without_flags
from hvrpcr.app.workspace import Workspace
from hvrpcr.problem.errors import InputError

Known = Annotated[str, Header(alias="x-known")]

_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_MOST_FILES = 20


def web_app(work: Workspace, token: str, tiles: str | None) -> FastAPI:
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    page = files("hvrpcr.app").joinpath("static/index.html").read_text(encoding="utf-8")
    page = page.replace("{token}", token).replace("{tiles}", escape(tiles or ""))
    assets = _assets()

    @app.get("/")
    async def front() -> Response:
        return HTMLResponse(page)

    @app.get(f"/{token}/static/{{name:path}}")
    async def asset(name: str) -> Response:
        if name not in assets:
            return PlainTextResponse("There is no such file.", 404)
        return Response(assets[name], media_type=_MEDIA_TYPES[name.rpartition(".")[2]])

    @app.exception_handler(InputError)
    async def refuse(request: Request, error: InputError) -> Response:
        return PlainTextResponse(without_flags([str(error)])[0].encode(errors="replace"), 400)

    @app.exception_handler(RequestValidationError)
    async def refuse_malformed(request: Request, error: RequestValidationError) -> Response:
        return PlainTextResponse("The request is malformed.", 400)

    app.include_router(_api(work), prefix=f"/{token}/api")
    return app


def _api(work: Workspace) -> APIRouter:
    api = APIRouter()

    def after(change: Callable[[], None], known: str) -> Response:
        with work.lock:
            change()
            return Response(
                json.dumps(state_since(work, known), allow_nan=False), media_type="application/json"
            )

    @api.get("/state")
    def state(known: Known = "") -> Response:
        return after(lambda: None, known)

    @api.post("/do/{name}")
    def act(name: str, arguments: Annotated[dict[str, Any], Body()], known: Known = "") -> Response:
        return after(lambda: perform(work, name, arguments), known)

    @api.post("/files")
    async def upload(
        request: Request,
        name: Annotated[list[str], Query(max_length=_MOST_FILES)],
        size: Annotated[list[int], Query()],
        role: Role = "unused",
        known: Known = "",
    ) -> Response:
        """The body is the files end to end, so that those dropped together arrive together."""
        body = await request.body()
        if len(name) != len(size) or min(size) < 0 or sum(size) != len(body):
            raise InputError("the upload is incomplete")
        ends = accumulate(size)
        brought = [File(n, role, body[end - s : end]) for n, s, end in zip(name, size, ends, strict=True)]
        return await run_in_threadpool(after, lambda: bring(work, brought), known)

    @api.get("/download/{key}")
    def take_away(key: str) -> Response:
        with work.lock:
            made = download(work, key)
        headers = {
            "content-disposition": f"attachment; filename*=UTF-8''{quote(made.name)}",
            "x-notes": quote(json.dumps(made.notes)),
        }
        return Response(made.content, headers=headers, media_type="application/octet-stream")

    return api


def _assets() -> dict[str, bytes]:
    """Read once, so that no request reaches the file system. The drawings' files are the report's too."""
    static = files("hvrpcr.app").joinpath("static")
    folders = {
        "": static,
        "views/": static / "views",
        "styles/": static / "styles",
        "shared/": files("hvrpcr") / "data",
    }
    return {
        prefix + item.name: item.read_bytes()
        for prefix, folder in folders.items()
        for item in folder.iterdir()
        if item.name.rpartition(".")[2] in _MEDIA_TYPES
    }
