"""A Dask cluster as an Executor. Its workers need dvipdf, and the same files under the same paths."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from dvipdf.errors import DvipdfError

CONNECT_SECONDS = 10


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise DvipdfError("--scheduler needs Dask; install it with: pip install 'dvipdf[dask]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DvipdfError(f"{address}: no Dask scheduler answers there: {error}") from None
    with client:
        yield client.get_executor(pure=False)
