"""Settings for a process of our own. A program that imports isim_py keeps its own."""

import atexit
import gc
import os


def tune_process() -> None:
    # The matrices are small or sparse, so more threads only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes many small objects and few cycles. Looking for cycles less often saves a tenth of its time.
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)  # nor is it worth looking for them on the way out
