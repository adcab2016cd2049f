"""Slotwise beside HiGHS and CP-SAT. It fails if one's plan beats another's bound."""

import json
import subprocess
import sys
from pathlib import Path

from peer import SEQUENCING
from program import Result, generate, heading, row, solve

SECONDS = 10
CASES = [
    "plain jobs=20000 machines=50",
    "work jobs=100 machines=4 arrivals=2",
    "spread jobs=100 machines=4 lengths=1",
    "both jobs=100 machines=4 arrivals=2",
    "general jobs=100 machines=4",
    "licence jobs=100 classes=5 load=120",
    "work jobs=500 machines=20 arrivals=2",
    "spread jobs=250 machines=10 arrivals=2",
    "both jobs=500 machines=20 arrivals=2 lengths=1",
    "licence jobs=300 classes=4 load=120",
    "general jobs=500 machines=20 arrivals=2",
    "gates jobs=400 machines=40",
    "gates jobs=1200 machines=110",
    "late jobs=100 releases=50 last-due=60",
    "late jobs=200 releases=80",
    "tardy jobs=100",
    "early-tardy jobs=100",
    "flow jobs=20 transport=1000",
    "flow jobs=30 transport=1500",
]


def ask(peer, family, folder):
    command = [sys.executable, "-B", Path(__file__).with_name("peer.py"), peer, family, folder, str(SECONDS)]
    return Result(*json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))


heading("Case", "Slotwise", "MB", "HiGHS", "CP-SAT")
for case in CASES:
    family, folder = case.split()[0], generate(case)
    ours = solve(folder, SECONDS)
    highs = None if family in SEQUENCING else ask("highs", family, folder)
    cp_sat = ask("cp-sat", family, folder)
    row(f"`{case}`", ours, round(ours.megabytes), highs or "", cp_sat)
    sense = -1 if family in SEQUENCING else 1
    planned = [result for result in (ours, highs, cp_sat) if result and result.objective is not None]
    if max(sense * result.objective for result in planned) > min(sense * result.bound for result in planned) + 1e-3:
        sys.exit(f"the solvers contradict each other on {case}")
