"""The families `crew`, `breaks` and `depot` as set partitioning, for HiGHS and CP-SAT. Times are minutes since midnight.

The machines of a case are alike, and there is a variable for each duty that one of them could work. Without a travel table
any part of a duty is a duty too, so only those that no further trip can join are listed, and they need only cover
the trips. The profit is minus the cost.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from models import Program, table
from theatre_models import Row, length

FAMILIES = ("crew", "breaks", "depot")
MOST_DUTIES = 300_000
UNLIMITED = 10**9


@dataclass(frozen=True)
class Link:
    """To a trip that may come next."""

    trip: int
    cost: int
    has_break: bool


@dataclass(frozen=True)
class Duty:
    trips: tuple[int, ...]
    cost: int
    work: int
    stretch: int


def clock_time(text: str) -> int:
    hours, minutes = text.split(":")
    return 60 * int(hours) + int(minutes)


class Day:
    def __init__(self, folder: Path) -> None:
        jobs, machines = table(folder, "jobs"), table(folder, "machines")
        self.machine: Row = machines[0]
        self.count = len(machines)
        self.times = [(clock_time(job["start"]), clock_time(job["end"])) for job in jobs]
        self.travel = {(row["origin"], row["destination"]): (length(row["time"]), int(row["cost"])) for row in table(folder, "travel")}
        self.max_work, self.max_spread, self.max_stretch = (self.setting(key, UNLIMITED) for key in ("max_work", "max_spread", "max_stretch"))
        self.links = [list(self.links_from(jobs, first)) for first in range(len(jobs))]

    def setting(self, key: str, default: int) -> int:
        return length(self.machine[key]) if self.machine.get(key) else default

    def links_from(self, jobs: list[Row], first: int) -> Iterator[Link]:
        buffer, min_break = self.setting("buffer", 0), self.setting("min_break", 0)
        for second, (start, end) in enumerate(self.times):
            places = jobs[first].get("destination", ""), jobs[second].get("origin", "")
            journey = self.travel.get(places, (0, 0) if places[0] == places[1] else None)
            if journey is not None and end - self.times[first][0] <= self.max_spread:
                rest = start - self.times[first][1] - journey[0]
                if rest >= buffer:
                    yield Link(second, journey[1], rest >= min_break)

    def longer(self, duty: Duty) -> Iterator[Duty]:
        for link in self.links[duty.trips[-1]]:
            start, end = self.times[link.trip]
            work, stretch = duty.work + end - start, end - start + (0 if link.has_break else duty.stretch)
            if work <= self.max_work and stretch <= self.max_stretch and end - self.times[duty.trips[0]][0] <= self.max_spread:
                yield Duty((*duty.trips, link.trip), duty.cost + link.cost, work, stretch)

    def duties(self) -> Iterator[Duty]:
        cost = int(self.machine.get("cost", 1))
        stack = [Duty((trip,), cost, end - start, end - start) for trip, (start, end) in enumerate(self.times)]
        while stack:
            duty = stack.pop()
            stack.extend(self.longer(duty))
            yield duty


def can_list(folder: Path) -> bool:
    return next(islice(Day(folder).duties(), MOST_DUTIES, None), None) is None


def packing(folder: Path) -> Program:
    day, program = Day(folder), Program()
    duties = list(day.duties())
    if not day.travel:
        parts = {duty.trips[:at] + duty.trips[at + 1 :] for duty in duties for at in range(len(duty.trips))}
        duties = [duty for duty in duties if duty.trips not in parts]
    holding: list[list[int]] = [[] for _ in day.times]
    for duty in duties:
        choice = program.choice(-duty.cost)
        for trip in duty.trips:
            holding[trip].append(choice)
    for choices in holding:
        program.at_most(-1, (), choices)
        if day.travel:
            program.at_most(1, choices)
    program.at_most(day.count, range(len(duties)))
    return program
