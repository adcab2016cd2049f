"""The benchmark's cases as a general solver sees them.

For fixed times it is a program in zeros and ones. Machines that are alike and have no limit share their variables,
overlap is ruled out by maximal cliques, and a spread limit is a choice of one window, which also caps each clique.
"""

import csv
from collections import defaultdict
from dataclasses import dataclass, field


def table(folder, name):
    path = folder / f"{name}.csv"
    return list(csv.DictReader(path.open(encoding="utf-8-sig"))) if path.exists() else []


def number(row, key, default=0):
    return int(row.get(key) or default)


@dataclass
class Program:
    """Maximise `profits`, where each row's weighted sum is at most its limit."""

    profits: list = field(default_factory=list)
    rows: list = field(default_factory=list)

    def choice(self, profit=0):
        self.profits.append(profit)
        return len(self.profits) - 1

    def at_most(self, limit, ones, less=()):
        self.rows.append((dict.fromkeys(ones, 1) | dict.fromkeys(less, -1), limit))


def crowds(stays, buffer):
    """Each moment at which the set of stays under way is maximal, with that set."""
    under_way, moment = {}, None
    for choice, (start, end) in sorted(stays.items(), key=lambda stay: stay[1]):
        if any(until <= start for until in under_way.values()):
            yield moment, list(under_way)
            under_way = {other: until for other, until in under_way.items() if until > start}
        under_way[choice], moment = end + buffer, start
    if under_way:
        yield moment, list(under_way)


def packing(folder):
    jobs, own_values = table(folder, "jobs"), {row["job"]: row for row in table(folder, "values")}

    def profit(job, machine):
        if machine.get("accepts") and job["class"] not in machine["accepts"].split("|"):
            return 0
        return number(own_values[job["id"]], machine["id"]) if job["id"] in own_values else number(job, "value", 1)

    pools = defaultdict(int)
    for machine in table(folder, "machines"):
        work, spread, buffer = (number(machine, key) for key in ("max_work", "max_spread", "buffer"))
        profits = tuple(profit(job, machine) for job in jobs)
        pools[work, spread, buffer, profits, machine["id"] if work or spread else ""] += 1

    program, homes = Program(), defaultdict(list)
    for (work, spread, buffer, profits, _), size in pools.items():
        stays = {}
        for job, gain in zip(jobs, profits):
            if gain:
                homes[job["id"]].append(program.choice(gain))
                stays[homes[job["id"]][-1]] = (number(job, "start"), number(job, "end"))
        if work:
            program.rows.append(({choice: end - start for choice, (start, end) in stays.items()}, work))
        if spread:
            limit_spread(program, stays, spread, buffer)
        else:
            for _, crowd in crowds(stays, buffer):
                if len(crowd) > size:
                    program.at_most(size, crowd)
    for choices in homes.values():
        if len(choices) > 1:
            program.at_most(1, choices)
    return program


def limit_spread(program, stays, spread, buffer):
    windows = {program.choice(): start for start in sorted({start for start, _ in stays.values()})}

    def holding(start, end):
        return [window for window, opens in windows.items() if opens <= start and end <= opens + spread]

    program.at_most(1, windows)
    for choice, (start, end) in stays.items():
        program.at_most(0, [choice], holding(start, end))
    for moment, crowd in crowds(stays, buffer):
        program.at_most(0, crowd, holding(moment, moment + 1))


def sequencing(model, folder, family):
    """Fills a CP-SAT model with intervals that may not overlap, and returns the cost."""
    jobs = table(folder, "jobs")
    lengths = ("first", "transport", "second") if family == "flow" else ("duration",)
    horizon = sum(number(job, key) for job in jobs for key in lengths)
    lanes, costs = defaultdict(list), []

    def run(job, key, earliest=0, latest_end=horizon, present=True):
        start = model.new_int_var(earliest, latest_end - number(job, key), "")
        lanes[key].append(model.new_optional_fixed_size_interval_var(start, number(job, key), present, ""))
        return start, start + number(job, key)

    def excess(amounts):
        most = model.new_int_var(0, 2 * horizon, "")
        for amount in amounts:
            model.add(most >= amount)
        return most

    for job in jobs:
        due, release, weight = number(job, "due"), number(job, "release"), number(job, "weight", 1)
        if family == "flow":
            (_, leaves), (starts, ends) = run(job, "first"), run(job, "second")
            model.add(starts - leaves >= number(job, "transport"))
            costs.append(ends)
        elif family == "late" and release + number(job, "duration") > due:
            costs.append(weight)
        elif family == "late":
            is_late = model.new_bool_var("")
            run(job, "duration", release, due, ~is_late)
            costs.append(weight * is_late)
        else:
            _, ends = run(job, "duration")
            costs.append(weight * excess([ends - due]))
            if family == "early-tardy":
                costs.append(number(job, "early_weight", 1) * excess([due - ends]))
    for lane in lanes.values():
        model.add_no_overlap(lane)
    return excess(costs) if family == "flow" else sum(costs)
