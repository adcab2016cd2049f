"""The families `tows` and `stands` as programs in zeros and ones, for HiGHS and CP-SAT. Times are minutes since 1970.

For `tows`, gates that are alike form a pool, and there is a variable for each way to take a flight through the pools. A
tow within one pool never helps, so none is offered. For `stands` there is a variable for each option. Overlap is ruled out
by maximal cliques: on each pool, on each stand, and among the wide-bodies on two neighbours.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, product
from pathlib import Path
from typing import NamedTuple

from models import Program, crowds, table
from theatre_models import Row, length, moment

FAMILIES = ("tows", "stands")


class Pool(NamedTuple):
    kind: str
    accepts: str
    buffer: int


class Stay(NamedTuple):
    pool: Pool
    start: int
    end: int


def packing(family: str, folder: Path) -> Program:
    return tows(folder) if family == "tows" else stands(folder)


def itineraries(flight: Row, pools: list[Pool]) -> Iterator[list[Stay]]:
    start, end = moment(flight["start"]), moment(flight["end"])
    moments = [start, start + length(flight["tow_after"]), end - length(flight["tow_before"]), end]
    if moments[1] >= moments[2]:
        yield from ([Stay(pool, start, end)] for pool in pools)
        return
    for stations in product(pools, repeat=3):
        stays, leg = [], 0
        for pool, alike in groupby(stations):
            first, leg = leg, leg + len(list(alike))
            stays.append(Stay(pool, moments[first], moments[leg]))
        yield stays


def tows(folder: Path) -> Program:
    pools = Counter(Pool(row["class"], row["accepts"], length(row["buffer"])) for row in table(folder, "machines"))
    tow_cost = next(int(row["value"]) for row in table(folder, "settings") if row["setting"] == "tow_cost")
    percents = {row["when"].removeprefix("machine.class = "): int(row["then"][:-1]) for row in table(folder, "rules")}
    program = Program()
    # A flight may come back to a pool, so a stay is known by its variable and its start.
    held: dict[Pool, dict[tuple[int, int], tuple[int, int]]] = defaultdict(dict)
    for flight in table(folder, "jobs"):
        taking = [pool for pool in pools if not pool.accepts or flight["class"] in pool.accepts.split("|")]
        choices = []
        for stays in itineraries(flight, taking):
            halves = sum(int(flight["value"]) * percents.get(stay.pool.kind, 100) // 200 for stay in (stays[0], stays[-1]))
            choices.append(program.choice(halves - tow_cost * (len(stays) - 1)))
            for stay in stays:
                held[stay.pool][choices[-1], stay.start] = (stay.start, stay.end)
        program.at_most(1, choices)
    for pool, periods in held.items():
        for _, crowd in crowds(periods, pool.buffer):
            program.rows.append((Counter(choice for choice, _ in crowd), pools[pool]))
    return program


def stands(folder: Path) -> Program:
    classes = {row["id"]: row["class"] for row in table(folder, "jobs")}
    program = Program()
    choices: dict[str, list[int]] = defaultdict(list)
    held: dict[str, dict[int, tuple[int, int]]] = defaultdict(dict)
    wide: dict[str, dict[int, tuple[int, int]]] = defaultdict(dict)
    for option in table(folder, "options"):
        choice, stand = program.choice(int(option["value"])), option["machine"]
        choices[option["job"]].append(choice)
        held[stand][choice] = (moment(option["start"]), moment(option["end"]))
        if classes[option["job"]] == "Wide":
            wide[stand][choice] = held[stand][choice]
    for own in choices.values():
        program.at_most(1, own)
        program.at_most(-1, (), own)
    neighbours = [wide[row["id"]] | wide[row["blocks"]] for row in table(folder, "machines") if row.get("blocks")]
    for periods in (*held.values(), *neighbours):
        for _, crowd in crowds(periods, 0):
            program.at_most(1, crowd)
    return program
