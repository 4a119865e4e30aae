"""The progress bar. A ticker thread reads the kernels' counters, so they need not report."""

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator

from .checks import import_extra
from .forks import NO_FORK

_INTERVAL = 0.1  # seconds between updates


@contextlib.contextmanager
def progress_bar(
    title: str, total: int, unit: str, read: Callable[[], tuple[int, int]], delay: float
) -> Iterator[None]:
    """Show a bar after `delay` seconds. `read` gives the units done and the edges scanned."""
    tqdm = import_extra("tqdm.auto", "progress").tqdm
    layout = "{l_bar}{bar}| {n:,}/{total:,} " + unit + " [{elapsed}{postfix}]"
    with NO_FORK:  # here and below, tqdm takes a lock that all bars share
        bar = tqdm(
            desc=title, total=total, delay=delay, bar_format=layout, miniters=0, file=sys.stderr
        )
    done = threading.Event()

    def update(finished: bool = False) -> None:
        settled, scanned = read()
        bar.set_postfix_str(f"{scanned:,} edges scanned", refresh=False)
        with NO_FORK:
            bar.update(max(0, (total if finished else min(settled, total)) - bar.n))

    def tick() -> None:
        while not done.wait(_INTERVAL):
            update()

    ticker = threading.Thread(target=tick, name="kscc-progress", daemon=True)
    try:
        ticker.start()
        try:
            yield
        finally:
            done.set()
            ticker.join()
        update(finished=True)
    finally:
        with NO_FORK:
            bar.close()
