"""Serves the page and its requests, on loopback, to the holder of the token alone."""

import asyncio
import json
import secrets
import signal
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from tornado import httpserver, netutil, web
from tornado.iostream import StreamClosedError

from femshell.errors import FemshellError, InputError
from femshell.workbench.bench import Bench
from femshell.workbench.folder import Folder
from femshell.workbench.worker import Answer, refusal

PAGE = Path(__file__).with_name("page")
HOSTS = ("127.0.0.1", "localhost")
MOST_BYTES = 20_000_000
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; base-uri 'self'; form-action 'none'; frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
TYPES = {".js": "text/javascript", ".css": "text/css"}


class _Guarded(web.RequestHandler):
    """The page has the token in its query. All that it then asks for has it as the first part of the path."""

    def initialize(self, bench: Bench, token: str) -> None:
        self.bench, self.token = bench, token

    def set_default_headers(self) -> None:
        for name, value in HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        request = self.request
        given = request.path.split("/")[1] or self.get_query_argument("token", "")
        is_ours = (
            request.host_name in HOSTS
            and request.headers.get("Origin", f"http://{request.host}") == f"http://{request.host}"
        )
        if not is_ours or not secrets.compare_digest(given.encode(), self.token.encode()):
            raise web.HTTPError(403)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish("Open the whole address that 'femshell app' printed." if status_code == 403 else self._reason)

    def log_exception(self, *error: Any) -> None:
        if not isinstance(error[1], web.HTTPError):
            super().log_exception(*error)


class _Page(_Guarded):
    def get(self, name: str = "") -> None:
        if not name:
            self.finish((PAGE / "index.html").read_text(encoding="utf-8").replace("TOKEN", self.token))
        elif name in {file.name for file in PAGE.iterdir() if file.suffix in TYPES}:
            self.set_header("Content-Type", f"{TYPES[Path(name).suffix]}; charset=utf-8")
            self.finish((PAGE / name).read_bytes())
        else:
            raise web.HTTPError(404)


class _Request(_Guarded):
    """Answers in lines of JSON: any progress, and then the answer. Bad input is an answer too."""

    async def post(self, name: str) -> None:
        try:
            work = self.bench.bound(name, json.loads(self.request.body or "{}"))
        except (ValueError, TypeError, RecursionError):
            raise web.HTTPError(400) from None
        self.set_header("Content-Type", "application/x-ndjson")
        self.clear_header("Cache-Control")  # no POST is stored, and with no-store Chromium logs a stream as aborted
        loop = asyncio.get_running_loop()

        def progress(stage: str) -> None:
            loop.call_soon_threadsafe(self._say, stage)

        self._is_solving = name == "solve"
        answer = await loop.run_in_executor(None, _answered, work, progress)
        self._is_solving = False
        with suppress(StreamClosedError):
            await self.finish(json.dumps(answer) + "\n")

    def _say(self, stage: str) -> None:
        self.write(json.dumps({"progress": stage}) + "\n")
        self.flush().add_done_callback(lambda sent: sent.exception())

    def on_connection_close(self) -> None:
        """No page is left to take the result."""
        if getattr(self, "_is_solving", False):
            self.bench.cancel()


def _answered(work: Callable[..., Answer], progress: Callable[[str], None]) -> Answer:
    try:
        return work(progress)
    except FemshellError as error:
        return refusal(error)
    except ValidationError:
        raise web.HTTPError(400) from None


def serve(root: Path, file: Path | None, port: int, ready: Callable[[str], None]) -> None:
    """Runs until it is interrupted. `ready` is given the page's address."""
    folder = Folder(root)
    first = None if file is None else folder.path(str(file)).relative_to(folder.root).as_posix()
    if first:
        folder.open(first, is_example=False)
    if not 0 <= port < 2**16:
        raise InputError(f"There is no port {port}. Give one from 1024 to 65535, or leave --port out.")
    try:
        sockets = netutil.bind_sockets(port, HOSTS[0])
    except OSError as error:
        raise InputError(
            f"Cannot listen on port {port}: {error.strerror}. Give another, or leave --port out."
        ) from None
    with (
        tempfile.TemporaryDirectory(prefix="femshell-") as scratch,
        closing(Bench(folder, first, Path(scratch))) as bench,
        suppress(KeyboardInterrupt),
    ):
        asyncio.run(_listen(bench, sockets, ready))


async def _listen(bench: Bench, sockets: list[Any], ready: Callable[[str], None]) -> None:
    token, ended = secrets.token_urlsafe(24), asyncio.Event()
    given = {"bench": bench, "token": token}
    routes: list[Any] = [(r"/", _Page, given), (r"/[^/]+/do/(\w+)", _Request, given), (r"/[^/]*/?(.*)", _Page, given)]
    server = httpserver.HTTPServer(web.Application(routes, log_function=lambda _: None), max_body_size=MOST_BYTES)
    server.add_sockets(sockets)
    with suppress(NotImplementedError):
        asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, ended.set)
    ready(f"http://{HOSTS[0]}:{sockets[0].getsockname()[1]}/?token={token}")
    try:
        await ended.wait()
    finally:
        server.stop()
        bench.close()
