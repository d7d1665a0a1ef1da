"""Print the tables of the manual's page on performance. --long adds the 1000 x 1000 average."""

import platform
import sys
from itertools import chain

import sage_nps  # isort: skip  (starts Sage)

import core
import limit_shapes
from sage.version import version


def print_table(widths, header, rows):
    rule = "  ".join("=" * width for width in widths)

    def print_row(row):
        print("  ".join(map(str.ljust, row, widths)).rstrip(), flush=True)

    print(f"\n{rule}")
    print_row(header)
    print(rule)
    for row in rows:
        print_row(row)
    print(rule)


def main():
    if not sage_nps.kernel.COMPILED:
        sys.exit("The benchmark needs the compiled kernel.")
    print(f"Sage {version}, Python {platform.python_version()}, {platform.machine()}")
    print_table(
        (54, 8, 26, 8, 8, 14),
        ("Work", "Seconds", "Baseline", "Seconds", "Ratio", "Target"),
        (
            (work, f"{ours:.3g}", baseline, f"{theirs:.3g}", f"{ours / theirs:.3g}", target)
            for work, ours, baseline, theirs, target in chain(
                core.rows("--long" in sys.argv), limit_shapes.rows()
            )
        ),
    )
    print_table(
        (22, 9, 8, 8),
        ("Work", "Square", "Seconds", "Extra MB"),
        (
            (work, f"{side}x{side}", f"{seconds:.3g}", f"{extra / 1e6:.0f}")
            for work, side, seconds, extra in core.growth_rows()
        ),
    )


if __name__ == "__main__":
    main()
