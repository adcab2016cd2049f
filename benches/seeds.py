"""The hard families over several seeds: how often each is proved, how soon, and the widest gap."""

import statistics

from program import Result, generate, heading, row, solve

SEEDS = range(1, 5)
CASES = [
    ("licence jobs=300 classes=4 load=120", 10),
    ("licence jobs=300 classes=5 load=100", 10),
    ("general jobs=500 machines=20 arrivals=2", 10),
    ("gates jobs=400 machines=40", 10),
    ("gates jobs=1200 machines=110", 10),
    ("staff jobs=500", 30),
    ("staff jobs=1500", 30),
    ("tardy jobs=1000", 5),
    ("tardy jobs=1000 range=100 tardiness=40", 5),
    ("early-tardy jobs=1000", 5),
]


def gap(result: Result) -> float:
    if result.objective is None or result.bound is None:
        return 1.0
    return abs(result.bound - result.objective) / max(result.bound, result.objective, 1.0)


heading("Case", "Limit", "Proved", "Median time", "Widest gap")
for case, seconds in CASES:
    results = [solve(generate(case, seed), seconds) for seed in SEEDS]
    proved = sum(result.is_proved for result in results)
    median = statistics.median(result.seconds for result in results)
    widest = max(map(gap, results))
    row(f"`{case}`", f"{seconds} s", f"{proved} of {len(results)}", f"{median:.1f} s", f"{widest:.2%}")
