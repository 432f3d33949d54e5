#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints data/sample/synthetic-haproxy.log.gz: a made-up HAProxy log of round robin over eight
servers with two workers each. One server is slow, and the traffic swells half way through."""

import gzip
import heapq
import math
import random
import sys
from datetime import datetime, timedelta
from typing import Iterator

SEED = 2
SECONDS = 90.0
CALM_RATE = 100.0  # requests a second
PEAK_RATE = 140.0
SPEEDS = (1.0, 1.0, 1.0, 1.0, 1.0, 0.8, 1.0, 1.0)
WORKERS = 2
MEDIAN_SIZE = 0.06  # seconds
SPREAD = 0.9  # the standard deviation of the size's logarithm
START = datetime(2025, 3, 3, 10, 0)


def arrivals(generator: random.Random) -> Iterator[float]:
    now = 0.0
    while (now := now + generator.expovariate(PEAK_RATE)) < SECONDS:
        swell = math.sin(math.pi * now / SECONDS) ** 4
        if generator.random() * PEAK_RATE < CALM_RATE + (PEAK_RATE - CALM_RATE) * swell:
            yield now


def log_line(arrival: float, end: float, server: int) -> str:
    accepted = START + timedelta(milliseconds=int(1000 * arrival))
    taken = int(1000 * end) - int(1000 * arrival)
    return (
        f"{START + timedelta(seconds=end):%b %e %H:%M:%S} synthetic haproxy[1]: 192.0.2.1:50000 "
        f"[{accepted:%d/%b/%Y:%H:%M:%S}.{accepted.microsecond // 1000:03}] www shop/web{server + 1} "
        f'0/0/0/{taken}/{taken} 200 512 - - ---- 1/1/0/0/0 0/0 "GET /synthetic HTTP/1.1"\n'
    )


def main() -> None:
    generator = random.Random(SEED)
    free_at = [[0.0] * WORKERS for _ in SPEEDS]
    lines: list[tuple[float, str]] = []
    for turn, arrival in enumerate(arrivals(generator)):
        server = turn % len(SPEEDS)
        size = generator.lognormvariate(math.log(MEDIAN_SIZE), SPREAD)
        end = max(arrival, free_at[server][0]) + size / SPEEDS[server]
        heapq.heapreplace(free_at[server], end)
        lines.append((end, log_line(arrival, end, server)))
    text = "".join(line for _, line in sorted(lines))
    sys.stdout.buffer.write(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
