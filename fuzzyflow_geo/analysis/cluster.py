"""Running batches on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from fuzzyflow_geo.errors import InputError

Outcome = TypeVar("Outcome")
_CONNECT_SECONDS = 10


class DaskCluster(Executor):
    """An executor that sends a job's network to each worker once, not with every task."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                '--scheduler needs the dask extra. In the project\'s folder: pip install ".[dask]"'
            ) from None
        try:
            self._client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address} ({error}). Check the address, such as "
                "tcp://HOST:8786, and that `dask scheduler` is running."
            ) from None
        try:
            self._client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            self._client.close()
            raise InputError(
                f"The scheduler at {address} has no workers. Start one with `dask worker`."
            ) from None
        self._executor: Executor = self._client.get_executor(pure=False)

    def share(self, data: Any) -> Any:
        # Wrapped, since a list would be scattered item by item.
        return self._client.scatter([data], broadcast=True, hash=False)[0]

    def submit(self, task: Callable[..., Outcome], /, *args: Any, **kwargs: Any) -> Future[Outcome]:
        return self._executor.submit(task, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()
