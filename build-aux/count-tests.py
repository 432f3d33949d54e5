#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""count-tests.py LOG...: total the test cases in meson's testlog.json files.

A missing log counts as one failure. The exit status is 1 if anything failed or nothing ran.
"""
import collections
import json
import pathlib
import re
import sys


def count_program(result: str, output: str) -> collections.Counter[str]:
    """A program that speaks TAP counts case by case, and any other as one case."""
    counts: collections.Counter[str] = collections.Counter()
    for line in re.findall(r"^(?:not )?ok \d+.*", output, re.MULTILINE):
        if line.startswith("not"):
            counts["failed"] += 1
        else:
            counts["skipped" if "# SKIP" in line else "passed"] += 1
    if result not in ("OK", "SKIP"):
        counts["failed"] = max(counts["failed"], 1)
    elif not counts:
        counts["passed" if result == "OK" else "skipped"] = 1
    return counts


def count_log(path: pathlib.Path) -> collections.Counter[str]:
    if not path.exists():
        return collections.Counter(failed=1)
    counts: collections.Counter[str] = collections.Counter()
    for line in path.read_text(encoding="utf-8").splitlines():
        program = json.loads(line)
        counts += count_program(program["result"], program.get("stdout", ""))
    return counts


def main(logs: list[str]) -> int:
    counts: collections.Counter[str] = collections.Counter()
    for log in logs:
        counts += count_log(pathlib.Path(log))
    if counts["skipped"]:
        print(f"Skipped: {counts['skipped']}")
    print(f"{counts['passed']} passed, {counts['failed']} failed")
    return 1 if counts["failed"] or not counts["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
