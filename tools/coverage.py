#!/usr/bin/python3
"""Measures how often wicker's error estimate holds, on random trades.

A trade's miss is its distance from a reference, less the reference's own accuracy. It is judged if it converged and
that accuracy is below a third of its target. It is covered if the miss is within the estimate. The run fails if fewer
than 99.7% of the judged trades are covered, if one is off by two targets, or if one gets no price.
"""

import argparse
import json
import pathlib
import sys

from coverage_study import draws, references, verdicts
from coverage_study.program import Program


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("wicker", help="the program")
    parser.add_argument("--trades", type=int, default=3000, help="how many to draw")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--groups", nargs="+", choices=[*draws.GROUPS, "structured", "all"], default=["plain"])
    parser.add_argument("--family", default="", help="only the families whose names begin with this")
    parser.add_argument("--save", type=pathlib.Path, metavar="FILE", help="write the trades and their references")
    parser.add_argument("--load", type=pathlib.Path, metavar="FILE", help="judge such a file, and draw nothing")
    parser.add_argument("--max-seconds", type=float, default=10, help="for each judged run")
    parser.add_argument("--reference-seconds", type=float, default=1, help="for each reference that wicker computes")
    parser.add_argument("--method", choices=["grid", "simulation"], help="of the judged runs")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--solver", type=pathlib.Path, help="wicker-reference; by default the one beside the program")
    return parser.parse_args()


def main() -> int:
    args = arguments()
    program = Program(args.wicker, args.threads)
    if args.load:
        rows = [json.loads(line) for line in args.load.read_text(encoding="utf-8").splitlines()]
        rows = [row for row in rows if row["family"].startswith(args.family)]
    else:
        solver = args.solver or pathlib.Path(args.wicker).with_name("wicker-reference")
        if not solver.is_file():
            sys.exit(f"{solver} is missing: build the target wicker-reference, or name it with --solver")
        drawn = draws.draw(draws.families(args.groups, args.family), args.trades, args.seed)
        rows = references.with_references(drawn, solver, program, args.reference_seconds)
    if not rows:
        sys.exit("no trade matches")
    if args.save:
        args.save.write_text("".join(json.dumps(row) + "\n" for row in rows), encoding="utf-8")
    judged = verdicts.judge(rows, program, args.max_seconds, args.method)
    print(verdicts.report(judged))
    return 0 if verdicts.passes(judged) else 1


if __name__ == "__main__":
    sys.exit(main())
