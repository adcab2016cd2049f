"""Theatre days and waiting lists beside HiGHS and CP-SAT, which get twice the time. It fails if a plan beats a bound.

Usage: theatres.py [CASE...], where a case is such as "theatre jobs=24 machines=5".
"""

import json
import subprocess
import sys
from pathlib import Path

from program import Result, generate, heading, row, solve

SECONDS = 10
CASES = [
    "theatre jobs=24 machines=5",
    "theatre jobs=60 machines=12",
    "theatre jobs=150 machines=30",
    "waiting jobs=60 machines=3",
    "waiting jobs=120 machines=5",
    "waiting jobs=250 machines=10",
]
# Only Slotwise runs these.
LARGE_CASES = ["waiting jobs=2500 machines=10 weeks=10"]


def ask(peer: str, case: str, folder: Path) -> Result:
    script = Path(__file__).with_name("peer.py")
    command = [sys.executable, "-B", str(script), peer, case.split()[0], str(folder), str(2 * SECONDS)]
    return Result(*json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))


def gap(result: Result) -> str:
    if result.objective is None or not result.bound:
        return ""
    return f"{1 - result.objective / result.bound:.2%}"


def main(cases: list[str]) -> None:
    heading("Case", "Slotwise", "Gap", "MB", "HiGHS", "CP-SAT")
    for case in cases:
        folder = generate(case)
        ours = solve(folder, SECONDS)
        peers = [] if case in LARGE_CASES else [ask(peer, case, folder) for peer in ("highs", "cp-sat")]
        cells = [str(result) for result in peers] or ["", ""]
        row(f"`{case}`", ours, gap(ours), round(ours.megabytes), *cells)
        planned = [result for result in (ours, *peers) if result.objective is not None]
        best = max((result.objective or 0 for result in planned), default=0)
        if any(result.bound is not None and best > result.bound + 1e-3 for result in planned):
            sys.exit(f"the solvers contradict each other on {case}")


if __name__ == "__main__":
    main(sys.argv[1:] or CASES + LARGE_CASES)
