# SPDX-License-Identifier: GPL-3.0-or-later
"""cluster-simpy.py workers|shared: the model of bench-cluster.c under SQ(2), as one would write it
in SimPy. Prints the seconds that a job takes to simulate, and the mean response."""
import random
import sys
import time
from collections.abc import Generator

import simpy

SERVERS, CORES, LOAD, JOBS = 20, 4, 0.8, 100_000

Process = Generator[simpy.Event, object, None]


class Workers:
    """A server that runs one job on each core, while the rest wait."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env, self.jobs = env, 0
        self.workers = simpy.Resource(env, CORES)

    def serve(self, size: float) -> Process:
        with self.workers.request() as request:
            yield request
            yield self.env.timeout(size)


class SharedCores:
    """A server whose jobs all run at once. Only the latest of its timers counts."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env, self.jobs, self.updated = env, 0, 0.0
        self.work: dict[simpy.Event, float] = {}
        self.timer: simpy.Event | None = None

    def advance(self) -> None:
        done = (self.env.now - self.updated) * CORES / max(len(self.work), CORES)
        for job in self.work:
            self.work[job] -= done
        self.updated = self.env.now

    def schedule(self) -> None:
        if self.work:
            left = max(min(self.work.values()), 0)
            self.timer = self.env.timeout(left * max(len(self.work), CORES) / CORES)
            self.timer.callbacks.append(self.finish)

    def finish(self, timer: simpy.Event) -> None:
        if timer is self.timer:
            self.advance()
            job = min(self.work, key=self.work.__getitem__)
            del self.work[job]
            job.succeed()
            self.schedule()

    def serve(self, size: float) -> Process:
        self.advance()
        job = self.env.event()
        self.work[job] = size
        self.schedule()
        yield job


def visit(env: simpy.Environment, server: Workers | SharedCores, responses: list[float]) -> Process:
    arrived = env.now
    server.jobs += 1
    yield from server.serve(random.expovariate(1))
    server.jobs -= 1
    responses.append(env.now - arrived)


def arrive(env: simpy.Environment, kind: str, responses: list[float]) -> Process:
    servers = [Workers(env) if kind == "workers" else SharedCores(env) for _ in range(SERVERS)]
    for _ in range(JOBS):
        yield env.timeout(random.expovariate(LOAD * SERVERS * CORES))
        server = min(random.choices(servers, k=2), key=lambda drawn: drawn.jobs)
        env.process(visit(env, server, responses))


def main() -> None:
    random.seed(1)
    responses: list[float] = []
    env = simpy.Environment()
    env.process(arrive(env, sys.argv[1], responses))
    start = time.process_time()
    env.run()
    print((time.process_time() - start) / JOBS, sum(responses) / JOBS)


main()
