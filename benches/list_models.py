"""The family `lists` as a general solver sees it. Time counts in steps of 15 minutes from Monday.

For HiGHS there is a variable for each operation, session and start. For CP-SAT an operation has an optional interval
for each session. The family's rules and holds are written out here, and the rest is read from its tables.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import permutations
from pathlib import Path
from typing import Any

from models import Program, crowds, table
from theatre_models import Row, length, moment

FAMILIES = ("lists",)
STEP, DAY = 15, 96
CLEANING, OVERRUN, RECOVERY = 1, 2, 3
PRICE_OF_A_DAY = 6
MONDAY = date(2027, 1, 4)
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]


@dataclass
class Way:
    """An operation in one session."""

    job: int
    session: int
    opens: int
    closes: int
    steps: int
    value: int
    rank: int
    needs: list[str]
    nights: list[tuple[str, int]]

    def starts(self) -> range:
        return range(self.opens, min(self.closes, self.closes + OVERRUN - self.steps + 1))


def ways_of(folder: Path) -> list[Way]:
    def day_of(text: str) -> int | None:
        return (date.fromisoformat(text) - MONDAY).days if text else None

    def way(number: int, job: Row, at: int, session: Row) -> Way | None:
        weekday, times = session["period"].split()
        day, needs, target = WEEKDAYS.index(weekday), job["needs"].split("|"), day_of(job["Target"])
        if session["for"] not in needs or day_of(job["Away"]) == day:
            return None
        opens, closes = (day * DAY + moment(time) // STEP for time in times.split(".."))
        value = int(job["value"]) - (0 if target is None else PRICE_OF_A_DAY * max(0, day - target))
        rank = 1 if job["Alert"] else -(int(job["Age"]) < 16)
        nights = [(job["Bed"], day + night) for night in range(int(job["Nights"] or 0))]
        return Way(number, at, opens, closes, length(job["duration"]) // STEP, value, rank, needs, nights)

    jobs, sessions = list(enumerate(table(folder, "jobs"))), list(enumerate(table(folder, "sessions")))
    return [own for job in jobs for session in sessions if (own := way(*job, *session)) and own.starts()]


def counts_of(folder: Path) -> dict[str, int]:
    return {row["id"]: int(row["count"] or 1) for row in table(folder, "resources")}


def beds_on(count: int, day: int) -> int:
    return count // 2 if day % 7 > 4 else count


def time_indexed(folder: Path) -> Program:
    program, counts = Program(), counts_of(folder)
    held: dict[int | str, dict[int, tuple[int, int]]] = defaultdict(dict)
    of_job: dict[int, list[int]] = defaultdict(list)
    in_bed: dict[tuple[str, int], list[int]] = defaultdict(list)
    listed: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for way in ways_of(folder):
        for start in way.starts():
            end = start + way.steps
            choice = program.choice(way.value - STEP * max(0, end - way.closes))
            of_job[way.job].append(choice)
            listed[way.session].append((start, way.rank, choice))
            held[way.session][choice] = (start, end + CLEANING)
            held["Recovery"][choice] = (end, end + RECOVERY)
            for name in way.needs:
                held[name][choice] = (start, end)
            for night in way.nights:
                in_bed[night].append(choice)
    for choices in of_job.values():
        program.at_most(1, choices)
    for holder, stays in held.items():
        for _, crowd in crowds(stays, 0):
            program.at_most(counts[holder] if isinstance(holder, str) else 1, crowd)
    for (bed, day), choices in in_bed.items():
        program.at_most(beds_on(counts[bed], day), choices)
    for own in listed.values():
        keep_order(program, own)
    return program


def keep_order(program: Program, listed: list[tuple[int, int, int]]) -> None:
    """For each rank and start, a variable says whether a higher rank has begun by then."""
    for limit in sorted({rank for _, rank, _ in listed})[:-1]:
        before: list[int] = []
        for moment_ in sorted({start for start, _, _ in listed}):
            begun, here = program.choice(), [(rank, choice) for start, rank, choice in listed if start == moment_]
            program.at_most(0, [choice for rank, choice in here if rank > limit], [begun])
            program.at_most(1, [begun, *(choice for rank, choice in here if rank <= limit)])
            program.at_most(0, before, [begun])
            before = [begun]


def intervals(model: Any, folder: Path) -> Any:
    """Fills a CP-SAT model, and returns the value."""
    counts, gains = counts_of(folder), []
    held: dict[int | str, list[Any]] = defaultdict(list)
    of_job: dict[int, list[Any]] = defaultdict(list)
    in_bed: dict[tuple[str, int], list[Any]] = defaultdict(list)
    listed: dict[int, list[tuple[Way, Any, Any]]] = defaultdict(list)
    for way in ways_of(folder):
        start, is_there = model.new_int_var(way.starts()[0], way.starts()[-1], ""), model.new_bool_var("")
        stays: list[tuple[int | str, int, int]] = [(way.session, 0, way.steps + CLEANING), ("Recovery", way.steps, RECOVERY)]
        for holder, offset, steps in [*stays, *((name, 0, way.steps) for name in way.needs)]:
            held[holder].append(model.new_optional_fixed_size_interval_var(start + offset, steps, is_there, ""))
        for night in way.nights:
            in_bed[night].append(is_there)
        of_job[way.job].append(is_there)
        listed[way.session].append((way, start, is_there))
        gains.append(way.value * is_there)
    for own in listed.values():
        over, first = model.new_int_var(0, OVERRUN, ""), own[0][0]
        gains.append(-STEP * over)
        model.add(sum((way.steps + CLEANING) * there for way, _, there in own) <= first.closes - first.opens + CLEANING + over)
        for way, start, is_there in own:
            model.add(start + way.steps <= way.closes + over).only_enforce_if(is_there)
        for (way, start, is_there), (other, later, is_too) in permutations(own, 2):
            if way.rank < other.rank:
                model.add(start < later).only_enforce_if(is_there, is_too)
    for choices in of_job.values():
        model.add_at_most_one(choices)
    for holder, all_stays in held.items():
        model.add_cumulative(all_stays, [1] * len(all_stays), counts[holder] if isinstance(holder, str) else 1)
    for (bed, day), choices in in_bed.items():
        model.add(sum(choices) <= beds_on(counts[bed], day))
    return sum(gains)
