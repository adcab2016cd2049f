"""Usage: steady_models.py highs|cp-sat FOLDER VALUE SECONDS

The steadiest plan that is worth VALUE, as an integer program on two threads. Only the time inside the solver is counted.

Machines that are alike form a pool, and flow through its jobs. From a job, a machine goes straight to one that follows
within the margin, at the square of the shortfall, or else joins a line of idle machines once the margin has passed.
"""

import json
import math
import sys
import time
from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from models import number, table

MARGIN = 60
# The score of the best plan, the bound, whether they are proved equal, and the seconds.
Answer = tuple[float | None, float, bool, float]


@dataclass
class Program:
    """Minimise `costs` over whole numbers from 0 to `limits`, with each row's weighted sum between its two ends."""

    costs: list[int] = field(default_factory=list)
    limits: list[int] = field(default_factory=list)
    rows: list[tuple[int, dict[int, int], int]] = field(default_factory=list)

    def variable(self, limit: int = 1, cost: int = 0) -> int:
        self.costs.append(cost)
        self.limits.append(limit)
        return len(self.costs) - 1


def add_pool(program: Program, periods: list[tuple[int, int]], buffer: int, size: int) -> list[int]:
    """The periods are in order. Returns, for each, the variable that says whether the pool takes it."""
    starts = [start for start, _ in periods]
    taken = [program.variable() for _ in periods]
    arrivals = [{variable: -1} for variable in taken]
    departures = [{variable: -1} for variable in taken]
    # The line has a stop at each start, and a last one for the machines that are done.
    stops: list[dict[int, int]] = [{} for _ in range(len(periods) + 1)]
    for job, (_, end) in enumerate(periods):
        rested = bisect_left(starts, end + buffer + MARGIN)
        for follower in range(bisect_left(starts, end + buffer), rested):
            handover = program.variable(cost=(end + buffer + MARGIN - starts[follower]) ** 2)
            departures[job][handover] = arrivals[follower][handover] = 1
        leaves, joins, stays_idle = program.variable(), program.variable(), program.variable(size)
        arrivals[job][leaves] = departures[job][joins] = 1
        stops[job][leaves] = stops[job][stays_idle] = 1
        stops[rested][joins] = stops[job + 1][stays_idle] = -1
    program.rows.extend((0, weights, 0) for weights in arrivals + departures + stops[1:-1])
    program.rows.append((size, stops[0], size))
    return taken


def steadiest(folder: Path, value: int) -> Program:
    jobs = sorted(table(folder, "jobs"), key=lambda job: number(job, "start"))
    own_values = {row["job"]: row for row in table(folder, "values")}

    def worth(job: dict[str, str], machine: dict[str, str]) -> int:
        if machine.get("accepts") and job["class"] not in machine["accepts"].split("|"):
            return 0
        return number(own_values[job["id"]], machine["id"]) if job["id"] in own_values else number(job, "value", 1)

    pools = Counter((number(row, "buffer"), tuple(worth(job, row) for job in jobs)) for row in table(folder, "machines"))
    program = Program()
    homes: list[dict[int, int]] = [{} for _ in jobs]
    values: dict[int, int] = {}
    for (buffer, worths), size in pools.items():
        candidates = [at for at, own in enumerate(worths) if own]
        if not candidates:
            continue
        periods = [(number(jobs[at], "start"), number(jobs[at], "end")) for at in candidates]
        for at, variable in zip(candidates, add_pool(program, periods, buffer, size)):
            homes[at][variable] = 1
            values[variable] = worths[at]
    program.rows.extend((0, weights, 1) for weights in homes if len(weights) > 1)
    program.rows.append((value, values, sum(values.values())))
    return program


def with_highs(program: Program, seconds: float) -> Answer:
    import highspy

    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("threads", 2)
    solver.setOptionValue("mip_rel_gap", 0.0)
    for column, (cost, limit) in enumerate(zip(program.costs, program.limits)):
        solver.addCol(cost, 0, limit, 0, [], [])
        solver.setInteger(column)
    for least, weights, most in program.rows:
        solver.addRow(least, most, len(weights), list(weights), list(weights.values()))
    began = time.perf_counter()
    solver.run()
    spent, info = time.perf_counter() - began, solver.getInfo()
    found = info.objective_function_value if math.isfinite(info.objective_function_value) else None
    return found, max(info.mip_dual_bound, 0), solver.getModelStatus() == highspy.HighsModelStatus.kOptimal, spent


def with_cp_sat(program: Program, seconds: float) -> Answer:
    from ortools.sat.python import cp_model as cp

    model, solver = cp.CpModel(), cp.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = seconds
    # With only two workers it would not use its full linear relaxation.
    solver.parameters.subsolvers.append("max_lp")
    variables = [model.new_int_var(0, limit, "") for limit in program.limits]
    model.minimize(cp.LinearExpr.weighted_sum(variables, program.costs))
    for least, weights, most in program.rows:
        total = cp.LinearExpr.weighted_sum([variables[at] for at in weights], list(weights.values()))
        model.add_linear_constraint(total, least, most)
    began = time.perf_counter()
    status = solver.solve(model)
    found = solver.objective_value if status in (cp.OPTIMAL, cp.FEASIBLE) else None
    return found, solver.best_objective_bound, status == cp.OPTIMAL, time.perf_counter() - began


if __name__ == "__main__":
    peer, folder, value, seconds = sys.argv[1:]
    solve = {"highs": with_highs, "cp-sat": with_cp_sat}[peer]
    print(json.dumps(solve(steadiest(Path(folder), int(value)), float(seconds))))
