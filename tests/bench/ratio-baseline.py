# SPDX-License-Identifier: GPL-3.0-or-later
"""The ratio of SQ(d)'s mean response to LL(d)'s in SciPy, to 1e-8, for hyperexponential sizes.

Usage: ratio-baseline.py SCV D COUNT
Prints the CPU seconds that a point takes, and then the ratio at each of COUNT even loads.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint
from scipy.optimize import brentq

Vector = NDArray[np.float64]


def hyperexponential(scv: float) -> tuple[Vector, Vector]:
    """The probabilities and rates, for mean 1 with half of the work in short jobs."""
    short = (1 + np.sqrt((scv - 1) / (scv + 1))) / 2
    alpha = np.array([short, 1 - short])
    return alpha, 2 * alpha


def least_work(alpha: Vector, rates: Vector, load: float, d: int) -> float:
    """Integrates y' = Ay + F^d with F = load·αy; the last component gathers the mean wait."""

    def slope(state: Vector, _: float) -> Vector:
        waiting = (load * (alpha @ state[:-1])) ** d
        return np.append(waiting - rates * state[:-1], waiting)

    horizon = 40 / rates.min()
    start = np.append(1 / rates, 0)
    states = odeint(slope, start, [0, horizon], rtol=1e-10, atol=1e-12, mxstep=100_000)
    return 1 + float(states[-1, -1])


def level(alpha: Vector, rates: Vector, inflow: Vector, arrival: float) -> Vector:
    """The servers on one level, by phase, from the Sherman–Morrison formula."""
    entered = inflow / (arrival + rates)
    fresh = alpha / (arrival + rates)
    return entered + fresh * (arrival * entered.sum() / (fresh @ rates))


def shortest_queue(alpha: Vector, rates: Vector, load: float, d: int) -> float:
    """Sums the queue's levels, with one root for each."""
    inflow = load * (1 - load**d) * alpha
    at_least = load
    total = 0.0

    def arrival(above: float) -> float:
        return load * sum(at_least**i * above ** (d - 1 - i) for i in range(d))

    def excess(above: float) -> float:
        return at_least - above - float(level(alpha, rates, inflow, arrival(above)).sum())

    while at_least > 1e-10:
        total += at_least
        above = brentq(excess, 0, at_least, xtol=1e-13) if excess(0) > 0 else 0.0
        inflow = arrival(above) * level(alpha, rates, inflow, arrival(above))
        at_least = above
    return total / load


def main() -> None:
    alpha, rates = hyperexponential(float(sys.argv[1]))
    d = int(sys.argv[2])
    count = int(sys.argv[3])
    loads = [(i + 0.5) / count for i in range(count)]

    began = time.process_time()
    ratios = [shortest_queue(alpha, rates, x, d) / least_work(alpha, rates, x, d) for x in loads]
    print((time.process_time() - began) / len(loads), *ratios)


if __name__ == "__main__":
    main()
