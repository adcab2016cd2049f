"""The weighted-tardiness instances of OR-Library, which are not shipped: ORLIB names a folder that has them."""

import os
import sys
from pathlib import Path
from statistics import median

from program import WORK, heading, row, solve

SETS = {40: "wtopt40", 50: "wtopt50", 100: "wtbest100b"}


def numbers(name):
    return [int(word) for word in Path(os.environ["ORLIB"], f"{name}.txt").read_text().split() if word.isdigit()]


def instances(size):
    """Each is its lengths, then its weights, then its due dates."""
    stream, path = iter(numbers(f"wt{size}")), Path(WORK.name, "jobs.csv")
    for _ in range(125):
        columns = [[next(stream) for _ in range(size)] for _ in range(3)]
        path.write_text("duration,weight,due\n" + "".join(f"{p},{w},{d}\n" for p, w, d in zip(*columns)))
        yield path


if "ORLIB" not in os.environ:
    print("Set ORLIB to a folder with wt40.txt, wt50.txt, wt100.txt and their files of values.")
    sys.exit()
heading("Jobs", "Best known value reached", "Proved", "Median", "Slowest")
for size, values in SETS.items():
    results = [solve(path, 60, "--objective=tardiness") for path in instances(size)]
    reached = sum(result.objective <= best for result, best in zip(results, numbers(values)))
    times, proved = [result.seconds for result in results], sum(result.is_proved for result in results)
    row(size, f"{reached} of 125", proved, f"{median(times):.2f} s", f"{max(times):.2f} s")
