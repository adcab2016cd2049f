"""Gate days with tows, and stands with options, beside HiGHS and CP-SAT, which get twice the time.

Usage: aprons.py [CASE...], where a case is such as "tows jobs=300 machines=42".
"""

import sys

from beside_peers import compare

SECONDS = 15
CASES = [
    "tows jobs=100 machines=15",
    "tows jobs=300 machines=42",
    "tows jobs=1000 machines=135",
    "stands jobs=100 machines=30",
    "stands jobs=400 machines=100",
    "stands jobs=1100 machines=275",
]

if __name__ == "__main__":
    compare(sys.argv[1:] or CASES, SECONDS, [])
