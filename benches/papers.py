"""Cells of the papers' tables: the heuristics' mean distance from the optimum, published and measured."""

from concurrent.futures import ThreadPoolExecutor
from statistics import mean

from program import generate, heading, row, solve

SEEDS = range(1, 11)
# The published per cents are from Eliiyi and Azizoglu (2011), Tables 1, 3 and 4, and Kroon et al. (1995), Table 2.
CELLS = [
    ("work jobs=20 machines=2 lengths=2 values=3", {"beam": 1.13}),
    ("work jobs=30 machines=3 lengths=1 values=2", {"beam": 0.46}),
    ("work jobs=40 machines=4 lengths=2 values=3", {"beam": 2.65}),
    ("work jobs=60 machines=3 lengths=2 values=2", {"beam": 0.98}),
    ("work jobs=60 machines=4 lengths=2 values=1", {"beam": 0.00}),
    ("work jobs=250 machines=10 lengths=2 values=3", {"beam": 1.28}),
    ("spread jobs=20 machines=4 lengths=2 values=3", {"two-phase": 0.94}),
    ("spread jobs=30 machines=3 lengths=1 values=2", {"two-phase": 0.12}),
    ("spread jobs=100 machines=2 lengths=1 values=3", {"two-phase": 0.46}),
    ("spread jobs=100 machines=4 lengths=2 values=2", {"two-phase": 1.69}),
    ("licence jobs=100 classes=3 load=80", {"lagrange": 1, "lagrange-descent": 1}),
    ("licence jobs=200 classes=3 load=100", {"lagrange": 1, "lagrange-descent": 1}),
    ("licence jobs=100 classes=4 load=80", {"lagrange": 2, "lagrange-descent": 2}),
    ("licence jobs=100 classes=5 load=120", {"lagrange": 1, "lagrange-descent": 1}),
]


def distances(case, methods, seed):
    """Where `auto` has no proof in time its bound stands in for the optimum, which can only overstate the distance."""
    folder = generate(case, seed)
    best = solve(folder, 3, "--threads=1").bound
    return [100 * (1 - solve(folder, 30, f"--method={method}").objective / best) for method in methods]


heading("Case", "Method", "Published", "Measured", "Worst")
with ThreadPoolExecutor(2) as pool:
    for case, published in CELLS:
        by_method = zip(*pool.map(lambda seed: distances(case, published, seed), SEEDS))
        for (method, figure), found in zip(published.items(), by_method):
            row(f"`{case}`", f"`{method}`", f"{figure}%", f"{mean(found):.2f}%", f"{max(found):.2f}%")
