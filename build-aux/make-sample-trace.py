#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints data/sample/synthetic-web-requests.csv: made-up requests to a web shop."""

import math
import random
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

SEED = 1
REQUESTS = 5000
REQUESTS_PER_SECOND = 8.0
START = datetime(2025, 3, 3, 10, 0, tzinfo=timezone.utc)


class Endpoint(NamedTuple):
    path: str
    share: float
    median_ms: float
    spread: float  # the standard deviation of the duration's logarithm


ENDPOINTS = (
    Endpoint("/products", 0.52, 22.0, 0.55),
    Endpoint("/search", 0.27, 75.0, 0.75),
    Endpoint("/basket", 0.12, 38.0, 0.45),
    Endpoint("/checkout", 0.07, 260.0, 0.55),
    Endpoint("/reports", 0.02, 1300.0, 0.7),
)


def main() -> None:
    generator = random.Random(SEED)
    shares = [endpoint.share for endpoint in ENDPOINTS]
    print("# Synthetic data: Poisson arrivals and lognormal durations. No request is real.")
    print("timestamp,endpoint,duration_ms")
    seconds = 0.0
    for _ in range(REQUESTS):
        seconds += generator.expovariate(REQUESTS_PER_SECOND)
        endpoint = generator.choices(ENDPOINTS, shares)[0]
        duration = generator.lognormvariate(math.log(endpoint.median_ms), endpoint.spread)
        moment = (START + timedelta(seconds=seconds)).isoformat(timespec="milliseconds")
        print(f"{moment.replace('+00:00', 'Z')},{endpoint.path},{duration:.2f}")


if __name__ == "__main__":
    main()
