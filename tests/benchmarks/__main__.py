"""Every benchmark, as the table in the manual: python -m tests.benchmarks"""

import subprocess
import sys

print("| What | Measured | Target |\n|---|---|---|", flush=True)
names = ("reading", "decay", "ensemble", "programme", "reports", "seakeeping", "window")
sys.exit(max(subprocess.call([sys.executable, "-m", f"tests.benchmarks.{name}"]) for name in names))
