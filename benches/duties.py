"""Crews, and bus days with breaks and travel, beside HiGHS and CP-SAT. It fails if a plan beats a bound.

The peers get twice the time, and every duty ready listed. They sit out a case that has too many duties for that.

Usage: duties.py [CASE...], where a case is such as "depot jobs=200 places=8".
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from beside_peers import ask
from duty_models import can_list
from program import Result, generate, heading, row, solve

SECONDS = 8
CASES = [
    "crew jobs=50",
    "crew jobs=200",
    "crew jobs=500 listed=30",
    "breaks jobs=50",
    "breaks jobs=200",
    "breaks jobs=1350",
    "depot jobs=50 places=5",
    "depot jobs=200 places=8",
]


def as_cost(result: Result) -> Result:
    """The peers maximise minus the cost."""
    return replace(result, objective=result.objective and -result.objective, bound=result.bound and -result.bound)


def gap(result: Result) -> str:
    if not result.objective or result.bound is None:
        return ""
    return f"{(result.objective - result.bound) / result.objective:.2%}"


def compare(cases: list[str]) -> None:
    heading("Case", "Slotwise", "Gap", "MB", "HiGHS", "CP-SAT")
    for case in cases:
        folder = generate(case)
        ours = solve(folder, SECONDS)
        # In this process, the count would add to the memory that later solves are measured with.
        with ProcessPoolExecutor(1) as pool:
            is_listed = pool.submit(can_list, folder).result()
        peers = [as_cost(ask(peer, case, folder, 2 * SECONDS)) for peer in ("highs", "cp-sat")] if is_listed else []
        row(f"`{case}`", ours, gap(ours), round(ours.megabytes), *([str(result) for result in peers] or ["", ""]))
        costs = [result.objective for result in (ours, *peers) if result.objective is not None]
        bounds = [result.bound for result in (ours, *peers) if result.bound is not None]
        if costs and bounds and min(costs) < max(bounds) - 1e-3:
            sys.exit(f"the solvers contradict each other on {case}")


if __name__ == "__main__":
    compare(sys.argv[1:] or CASES)
