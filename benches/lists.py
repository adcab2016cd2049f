"""Weeks of sessions and beds beside HiGHS and CP-SAT, which get twice the time. It fails if a plan beats a bound.

Usage: lists.py [CASE...], where a case is such as "lists jobs=60 machines=2".
"""

import sys

from beside_peers import compare

SECONDS = 10
CASES = ["lists jobs=60 machines=2", "lists jobs=150 machines=5", "lists jobs=400 machines=12"]
# Only Slotwise runs these.
LARGE_CASES = ["lists jobs=4000 machines=120"]

if __name__ == "__main__":
    compare(sys.argv[1:] or CASES + LARGE_CASES, SECONDS, LARGE_CASES)
