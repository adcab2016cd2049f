"""The families `theatre` and `waiting` as a general solver sees them. Times are minutes since 1970.

Theatres that are alike form a pool, which holds as many operations at once as it has theatres. For HiGHS there is a
variable for each operation, pool and start. For CP-SAT an operation has an optional interval for each day and pool.
Both aim at the value alone, while Slotwise then keeps the starts near their booked times as well.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from models import Program, crowds, table

FAMILIES = ("theatre", "waiting")
DAY = 24 * 60
Row = dict[str, str]
Pool = tuple[str, str]


@dataclass
class Operation:
    value: int
    length: int
    cleaning: int
    needs: list[str]
    # The starts at which the pool and all that the operation needs are there.
    starts: dict[Pool, list[int]]


@dataclass
class Hospital:
    step: int
    operations: list[Operation]
    pools: Counter[Pool]
    counts: dict[str, int]
    daily_limits: dict[str, int]


def length(text: str) -> int:
    return sum(int(count) * (60 if unit == "h" else 1) for count, unit in re.findall(r"(\d+) (h|min)", text))


def moment(text: str) -> int:
    day, _, time = text.rpartition(" ")
    days = (datetime.fromisoformat(day) - datetime.fromisoformat("1970-01-01")).days if day else 0
    return days * DAY + int(time[:2]) * 60 + int(time[3:])


def within(openings: str, starts: list[int], minutes: int) -> list[int]:
    """The starts that keep to one of the openings. One without dates comes back every day."""
    periods = [[moment(end) for end in opening.split("..")] for opening in openings.split("|") if opening]

    def fits(start: int, opens: int, closes: int) -> bool:
        start = start % DAY if opens < DAY else start
        return opens <= start and start + minutes <= closes

    return [start for start in starts if not periods or any(fits(start, *period) for period in periods)]


def read(folder: Path) -> Hospital:
    step = length(next(row["value"] for row in table(folder, "settings") if row["setting"] == "step"))
    pools = Counter((row["accepts"], row["open"]) for row in table(folder, "machines"))
    resources = {row["id"]: row for row in table(folder, "resources")}

    def operation(job: Row) -> Operation:
        minutes = moment(job["end"]) - moment(job["start"]) if job["start"] else length(job["duration"])
        starts = list(range(moment(job["earliest"]), moment(job["latest"]) + 1, step))
        needs = job["needs"].split("|")
        for name in needs:
            starts = within(resources[name].get("open", ""), starts, minutes)
        by_pool = {pool: within(pool[1], starts, minutes) for pool in pools if job["class"] in pool[0].split("|")}
        return Operation(int(job["value"]), minutes, length(job["after"]), needs, by_pool)

    counts = {name: int(row["count"]) for name, row in resources.items()}
    limits = {name: length(row["max_daily_work"]) for name, row in resources.items() if row.get("max_daily_work")}
    return Hospital(step, [operation(job) for job in table(folder, "jobs")], pools, counts, limits)


def time_indexed(folder: Path) -> Program:
    hospital, program = read(folder), Program()
    holders: dict[Pool | str, dict[int, tuple[int, int]]] = defaultdict(dict)
    work: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    for operation in hospital.operations:
        choices = []
        for pool, starts in operation.starts.items():
            for start in starts:
                choice, end = program.choice(operation.value), start + operation.length
                choices.append(choice)
                holders[pool][choice] = (start, end + operation.cleaning)
                for name in operation.needs:
                    holders[name][choice] = (start, end)
                    work[name, start // DAY][choice] = operation.length
        program.at_most(1, choices)
    for held, stays in holders.items():
        count = hospital.counts[held] if isinstance(held, str) else hospital.pools[held]
        for _, crowd in crowds(stays, 0):
            program.at_most(count, crowd)
    for (name, _), lengths in work.items():
        if name in hospital.daily_limits:
            program.rows.append((lengths, hospital.daily_limits[name]))
    return program


def intervals(model: Any, folder: Path) -> Any:
    """Fills a CP-SAT model, in which time counts in steps, and returns the value."""
    from ortools.sat.python.cp_model import Domain

    hospital, gains = read(folder), []
    holders: dict[Pool | str, list[Any]] = defaultdict(list)
    work: dict[tuple[str, int], list[Any]] = defaultdict(list)

    def hold(held: Pool | str, start: Any, minutes: int, is_present: Any) -> None:
        steps = -(-minutes // hospital.step)
        holders[held].append(model.new_optional_fixed_size_interval_var(start, steps, is_present, ""))

    for operation in hospital.operations:
        days: dict[int, dict[Pool, list[int]]] = defaultdict(lambda: defaultdict(list))
        for pool, starts in operation.starts.items():
            for minute in starts:
                days[minute // DAY][pool].append(minute // hospital.step)
        on_days = []
        for day, by_pool in days.items():
            start = model.new_int_var_from_domain(Domain.from_values(sorted(set().union(*by_pool.values()))), "")
            is_on_day, in_pools = model.new_bool_var(""), []
            for pool, starts in by_pool.items():
                in_pools.append(model.new_bool_var(""))
                model.add_linear_expression_in_domain(start, Domain.from_values(starts)).only_enforce_if(in_pools[-1])
                hold(pool, start, operation.length + operation.cleaning, in_pools[-1])
            model.add(sum(in_pools) == is_on_day)
            for name in operation.needs:
                hold(name, start, operation.length, is_on_day)
                work[name, day].append(operation.length * is_on_day)
            on_days.append(is_on_day)
            gains.append(operation.value * is_on_day)
        model.add_at_most_one(on_days)
    for held, stays in holders.items():
        count = hospital.counts[held] if isinstance(held, str) else hospital.pools[held]
        if count == 1:
            model.add_no_overlap(stays)
        else:
            model.add_cumulative(stays, [1] * len(stays), count)
    for (name, _), lengths in work.items():
        if name in hospital.daily_limits:
            model.add(sum(lengths) <= hospital.daily_limits[name])
    return sum(gains)
