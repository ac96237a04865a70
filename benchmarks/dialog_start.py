"""Seconds from starting `isim scenarios BOOK` until its dialog is drawn. It needs a display.

python -m benchmarks.dialog_start
"""

from __future__ import annotations

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The command as it is, except that the dialog leaves as soon as it is on the screen.
UNTIL_DRAWN = """
import os
from isim_py.ui.start import main
from isim_py.ui.dialogs.form import Form
Form.show = lambda form: (form.appear(), form.window.update(), os._exit(7))
main()
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "isim_py", "new", Path(folder, "a")], check=True, capture_output=True)
        seconds = []
        for _ in range(5):
            started = time.perf_counter()
            done = subprocess.run([sys.executable, "-c", UNTIL_DRAWN, "scenarios", Path(folder, "a-sim.xlsx")])
            seconds.append(time.perf_counter() - started)
            if done.returncode != 7:
                sys.exit("the dialog did not open")
    print(f"{statistics.median(seconds):.2f} s")


if __name__ == "__main__":
    main()
