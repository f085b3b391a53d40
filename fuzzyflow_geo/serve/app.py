"""The web application: one page, its answers and its downloads, for that page alone."""

from __future__ import annotations

import base64
import hashlib
import json
import re
from collections.abc import Generator, Iterator
from contextlib import closing
from hmac import compare_digest

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from fuzzyflow_geo.errors import InputError
from fuzzyflow_geo.serve.answers import FILES
from fuzzyflow_geo.serve.request import Request, RequestReader
from fuzzyflow_geo.serve.solver import DONE, Message, Solver

# Five times what the most changes that a scenario takes would need.
LARGEST_BODY = 1_000_000
_TEXT = "text/plain; charset=utf-8"


def make_app(host: str, secret: str, page: str, read: RequestReader, solver: Solver) -> Flask:
    """``host`` is the address and port that the page was opened at."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    headers, document = _headers(page), page.encode("utf-8")

    @app.before_request
    def admit() -> None:
        own = f"http://{host}"
        given = request.path.split("/")[1].encode("utf-8", "replace")
        # A browser names the asking page's origin with every POST, but not with a visit.
        origin = request.headers.get("Origin", own if request.method in ("GET", "HEAD") else None)
        from_here = request.headers.get("Host") == host and origin == own
        if not (compare_digest(given, secret.encode()) and from_here):
            abort(403, "Open the whole address that `fuzzyflow-geo serve` printed.")

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(headers)
        return response

    @app.get("/<_secret>/")
    def show(_secret: str) -> Response:
        return Response(document, content_type="text/html; charset=utf-8")

    def asked() -> Request:
        try:
            return read(request.get_json())
        except RecursionError:
            abort(400, "The request is nested too deeply.")

    @app.post("/<_secret>/answer")
    def answer(_secret: str) -> Response:
        return _streamed(solver.run("answer", asked()))

    @app.post("/<_secret>/download/<name>")
    def download(_secret: str, name: str) -> Response:
        if name not in FILES:
            abort(404, "There is no such download.")
        return _streamed(solver.run("download", asked(), name))

    @app.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        return Response(str(error), 400, content_type=_TEXT)

    @app.errorhandler(HTTPException)
    def explain(error: HTTPException) -> Response:
        return Response(error.description, error.code, content_type=_TEXT)

    return app


def _streamed(messages: Generator[Message, None, None]) -> Response:
    """A line of JSON for each message, and after "done" its bytes.

    Once the page stops listening, the next line cannot be written, and that cancels the job.
    """

    def lines() -> Iterator[bytes]:
        with closing(messages):
            for kind, content in messages:
                done = kind == DONE
                yield json.dumps({kind: len(content) if done else content}).encode() + b"\n"
                if done:
                    yield content

    return Response(lines(), content_type="application/octet-stream")


def _headers(page: str) -> dict[str, str]:
    scripts = re.findall(r"<script>(.*?)</script>", page, re.DOTALL)
    hashes = (base64.b64encode(hashlib.sha256(own.encode()).digest()).decode() for own in scripts)
    policy = (
        "default-src 'none'",
        "script-src " + " ".join(f"'sha256-{own}'" for own in hashes),
        "style-src 'unsafe-inline'",
        "img-src data: http: https:",  # the base map
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
    )
    return {
        "Content-Security-Policy": "; ".join(policy),
        # The secret is in the path, which a tile server or a followed link must not learn.
        "Referrer-Policy": "strict-origin",
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Resource-Policy": "same-origin",
    }
