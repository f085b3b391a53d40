import socket

import pytest


@pytest.fixture
def url(monkeypatch):
    """The address of a local listener to which nothing may connect."""
    # The listener never answers, so a reader that does connect must give up soon.
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/a.geojson"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
