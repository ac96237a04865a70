"""Times `isim sensitivity` on the demo: python benchmarks/sensitivity.py [DRAWS [OPTION ...]]

Prints wall time, the CPU time of all processes, and the peak memory of the largest one. Not for Windows.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from isim_py.workflow.creating import new_application


def main() -> None:
    draws, *options = sys.argv[1:] or ["1000"]
    with tempfile.TemporaryDirectory() as folder:
        _, sim = new_application(Path(folder, "demo"), "archetype")
        command = [sys.executable, "-m", "isim_py", "sensitivity", str(sim), "--draws", draws, *options]
        started = time.perf_counter()
        printed = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds = time.perf_counter() - started
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(*(line for line in printed.splitlines() if "draws solved" in line), sep="\n")
    print(f"{draws} draws: {seconds:.0f} s, {used.ru_utime + used.ru_stime:.0f} s of CPU, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
