# SPDX-License-Identifier: GPL-3.0-or-later
"""LL(2)'s mean response for a trace, by the fixed-point iteration with FFT convolutions.

Usage: volterra-baseline.py SIZES LOAD ANSWER, where SIZES holds sorted native doubles. It is given
the cheapest grid that comes within 1e-4 of the answer, and prints its time, cells and error.
"""

import sys
import timeit

import numpy as np
import numpy.typing as npt

Vector = npt.NDArray[np.float64]
TOLERANCE = 1e-4


def mean_response(sizes: Vector, sums: Vector, load: float, horizon: float, cells: int) -> float:
    """`sums[i]` is the sum of the sizes from i on."""
    mean = float(sums[0]) / len(sizes)
    step = horizon / cells
    edges = np.arange(cells + 1) * step
    first = np.searchsorted(sizes, edges, side="right")
    tail = load / mean * (sums[first] - edges * (len(sizes) - first)) / len(sizes)
    kernel = np.fft.rfft(-np.diff(tail), 2 * cells)

    workload, wait = tail.copy(), 0.0
    for _ in range(10000):
        waiting = workload**2
        on_cells = (waiting[:-1] + waiting[1:]) / 2
        previous, wait = wait, step * float(on_cells.sum())
        if abs(wait - previous) < TOLERANCE / 4 * wait:
            break
        workload[1:] = tail[1:] + np.fft.irfft(np.fft.rfft(on_cells, 2 * cells) * kernel)[:cells]
    return mean + wait


def main() -> None:
    sizes = np.fromfile(sys.argv[1])
    load, answer = float(sys.argv[2]), float(sys.argv[3])
    sums = np.append(np.cumsum(sizes[::-1])[::-1], 0)

    for cells in (2**power for power in range(6, 21)):
        for horizon in (float(sizes[-1]) * share for share in (0.25, 0.5, 1, 2)):
            error = abs(mean_response(sizes, sums, load, horizon, cells) / answer - 1)
            # A grid that passes by luck, where two errors cancel, would fail when refined.
            finer = abs(mean_response(sizes, sums, load, horizon, 2 * cells) / answer - 1)
            if max(error, finer) <= TOLERANCE:
                timer = timeit.Timer(lambda: mean_response(sizes, sums, load, horizon, cells))
                print(min(timer.repeat(50, 1)), cells, error)
                return
    sys.exit("no grid is accurate enough")


if __name__ == "__main__":
    main()
