# SPDX-License-Identifier: GPL-3.0-or-later
"""Records a log of synthetic traffic under one real balancer, asks `whatif` about the others, and
then runs each with the lines that it printed. Everything listens on 127.0.0.1 and stops by itself.
"""

import argparse
import asyncio
import gc
import json
import math
import random
import socket
import statistics
import subprocess
import sys
import tempfile
from contextlib import AsyncExitStack
from pathlib import Path
from typing import NamedTuple

HOST = "127.0.0.1"
MAX_REQUESTS = 50_000  # in one run
GRACE = 60  # seconds that a run may last beyond its traffic
SIZE_SCV = 2.0
TOLERANCE = 0.08  # beyond which a difference must be within chance
MAX_LATENESS = 0.2  # of the mean job, at p99
REPEATS = {"nginx-random": 6}  # one run of blind random picks is mostly luck
RECORDERS = {"haproxy-roundrobin": "balance roundrobin", "nginx-round-robin": ""}

HAPROXY = """global
  nbthread 1
  maxconn 400
  log stdout format rfc3164 local0
defaults
  mode http
  log global
  option httplog
  timeout connect 10s
  timeout client 60s
  timeout server 60s
  timeout queue 60s
frontend www
  bind {host}:{port}
  default_backend farm
backend farm
{setting}
{servers}
"""

NGINX = """daemon off;
master_process off;
pid nginx.pid;
events {{ worker_connections 800; }}
http {{
  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
  uwsgi_temp_path .; scgi_temp_path .;
  log_format timed escape=json '{{"msec":"$msec","request_time":$request_time,'
    '"upstream_addr":"$upstream_addr","upstream_response_time":"$upstream_response_time"}}';
  access_log access.log timed;
  upstream farm {{
{setting}
{servers}
  }}
  server {{ listen {host}:{port}; location / {{ proxy_pass http://farm; }} }}
}}
"""


class Request(NamedTuple):
    at: float
    size: float


class Run(NamedTuple):
    responses: list[float]
    lateness: list[float]  # of sending, which shows how busy the machine was
    log: Path


class MockServer:
    """Its workers take requests in order. It sleeps until each would be done, and does no work."""

    def __init__(self, workers: int, requests: list[Request]) -> None:
        self.free_at = [0.0] * workers
        self.requests = requests

    async def answer(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        head = await reader.readuntil(b"\r\n\r\n")
        size = self.requests[int(head.split()[1][1:])].size
        now = asyncio.get_running_loop().time()
        self.free_at.sort()
        self.free_at[0] = max(self.free_at[0], now) + size
        await asyncio.sleep(self.free_at[0] - now)
        writer.write(b"HTTP/1.0 200 OK\r\nContent-Length: 3\r\n\r\nok\n")
        writer.close()


def make_traffic(options: argparse.Namespace) -> list[Request]:
    rate = options.load * options.servers * options.workers / options.size
    if not 0 < rate * options.seconds <= MAX_REQUESTS:
        sys.exit(f"A run must have from 1 to {MAX_REQUESTS} requests.")
    draws = random.Random(options.seed)
    spread = math.sqrt(math.log(1 + SIZE_SCV))
    requests, now = [], 0.0
    for _ in range(math.ceil(rate * options.seconds)):
        now += draws.expovariate(rate)
        requests.append(Request(now, options.size * draws.lognormvariate(-spread**2 / 2, spread)))
    return requests


def configure(policy: str, setting: str, port: int, backends: list[int], folder: Path) -> list[str]:
    """Returns the command that starts the balancer."""
    if policy.startswith("haproxy"):
        lines = [f"  server web{i + 1} {HOST}:{backend}" for i, backend in enumerate(backends)]
        template, command = HAPROXY, ["haproxy", "-db", "-f", "config"]
    else:
        lines = [f"    server {HOST}:{backend};" for backend in backends]
        template, command = NGINX, ["nginx", "-e", "stderr", "-p", str(folder), "-c", "config"]
    (folder / "config").write_text(
        template.format(host=HOST, port=port, setting=setting, servers="\n".join(lines)))
    return command


async def fetch(port: int, number: int, due: float) -> tuple[float, float]:
    loop = asyncio.get_running_loop()
    sent = loop.time()
    reader, writer = await asyncio.open_connection(HOST, port)
    writer.write(f"GET /{number} HTTP/1.0\r\nHost: farm\r\n\r\n".encode())
    answer = await reader.read()
    writer.close()
    if not answer.endswith(b"ok\n"):
        raise RuntimeError(f"Request {number} failed: {answer[:60]!r}")
    return loop.time() - sent, sent - due


async def send_all(port: int, requests: list[Request]) -> list[tuple[float, float]]:
    """Each request goes at its moment, whether or not those before it have been answered."""
    loop = asyncio.get_running_loop()
    start, tasks = loop.time(), []
    for number, request in enumerate(requests):
        await asyncio.sleep(start + request.at - loop.time())
        tasks.append(asyncio.create_task(fetch(port, number, start + request.at)))
    return [await task for task in tasks]


async def run(policy: str, setting: str, requests: list[Request], options: argparse.Namespace,
              folder: Path) -> Run:
    folder.mkdir()
    limit = requests[-1].at + GRACE
    async with AsyncExitStack() as stack:
        backends = []
        for _ in range(options.servers):
            server = await asyncio.start_server(MockServer(options.workers, requests).answer, HOST, 0)
            backends.append((await stack.enter_async_context(server)).sockets[0].getsockname()[1])
        with socket.create_server((HOST, 0)) as probe:
            port = probe.getsockname()[1]
        command = configure(policy, setting, port, backends, folder)
        log = folder / "access.log"
        balancer = stack.enter_context(subprocess.Popen(
            ["timeout", f"{limit:.0f}", *command], cwd=folder,
            stdout=stack.enter_context(log.open("a"))))
        stack.callback(balancer.terminate)
        await asyncio.sleep(3)
        if balancer.poll() is not None:
            raise RuntimeError(f"{command[0]} did not start with the setting for {policy}")
        results = await asyncio.wait_for(send_all(port, requests), limit)
        await asyncio.sleep(0.5)  # for the last line of the log
    return Run([result[0] for result in results], [result[1] for result in results], log)


async def measure(row: dict, requests: list[Request], options: argparse.Namespace,
                  folder: Path) -> Run:
    policy = row["policy"]
    runs = await asyncio.gather(*(
        run(policy, row["setting"], requests, options, folder / f"{policy}-{repeat}")
        for repeat in range(REPEATS.get(policy, 1))))
    return Run([time for one in runs for time in one.responses],
               [time for one in runs for time in one.lateness], runs[0].log)


def p99(times: list[float]) -> float:
    return statistics.quantiles(times, n=100)[-1]


def compare(row: dict, measured: Run) -> bool:
    """Prints a row of the table, and returns whether both predictions hold."""
    cells, holds = [], True
    for seen, predicted, margin in (
            (statistics.fmean(measured.responses), row["mean_response"], row.get("mean_response_ci95", 0)),
            (p99(measured.responses), row["response_quantiles"]["p99"],
             row.get("response_quantiles_ci95", {}).get("p99", 0))):
        cells += [f"{1e3 * predicted:.0f}", f"{1e3 * seen:.0f}", f"{predicted / seen - 1:+.1%}"]
        holds &= abs(predicted - seen) <= max(TOLERANCE * seen, margin)
    print(f"| `{row['policy']}` | {' | '.join(cells)} |{'' if holds else ' missed'}")
    return holds


async def prove(options: argparse.Namespace, folder: Path) -> bool:
    requests = make_traffic(options)
    recorded = await run(options.record, RECORDERS[options.record], requests, options,
                         folder / "recorded")
    answer = json.loads(subprocess.run([options.cli, "whatif", recorded.log, "--json"],
                                       check=True, stdout=subprocess.PIPE).stdout)
    found = tuple(answer["cluster"][part] for part in ("servers", "workers", "cores"))
    print(f"{len(requests)} requests. Found {found[0]} servers, {found[1]} workers, {found[2]} cores "
          f"and {answer['cluster'].get('policy')}. Mean size {1e3 * answer['mean_size']:.1f} ms, "
          f"truly {1e3 * statistics.fmean(request.size for request in requests):.1f} ms.\n",
          flush=True)

    rows = [row for row in answer["rows"]
            if row["policy"].startswith(("haproxy", "nginx")) and not row.get("unstable")]
    runs = await asyncio.gather(*(measure(row, requests, options, folder) for row in rows))
    print("| balancer | mean predicted (ms) | measured | error | p99 predicted | measured | error |")
    print("|---" * 7 + "|")
    holds = [compare(row, measured) for row, measured in zip(rows, runs)]
    late = [time for measured in runs for time in measured.lateness]
    print(f"\nRequests were sent {1e3 * statistics.fmean(late):.1f} ms late on average, "
          f"and {1e3 * p99(late):.0f} ms at p99.")
    if p99(late) > MAX_LATENESS * options.size:
        print("The machine was too busy for this to prove anything. Try a greater --size.")
        return False
    return all(holds) and found == (options.servers, options.workers, options.workers)


def main() -> int:
    parser = argparse.ArgumentParser(prog="build-aux/prove", description=__doc__,
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("cli", help=argparse.SUPPRESS)
    parser.add_argument("--record", choices=RECORDERS, default="haproxy-roundrobin",
                        help="the balancer whose log is read")
    parser.add_argument("--servers", type=int, default=8, help="mock servers")
    parser.add_argument("--workers", type=int, default=2, help="of each")
    parser.add_argument("--load", type=float, default=0.75, help="the workers' busy share")
    parser.add_argument("--size", type=float, default=1.0, help="the mean job, in seconds")
    parser.add_argument("--seconds", type=float, default=240, help="of traffic in each run")
    parser.add_argument("--seed", type=int, default=1, help="of the traffic")
    gc.disable()  # a collection would stall every mock server at once
    with tempfile.TemporaryDirectory() as folder:
        return 0 if asyncio.run(prove(parser.parse_args(), Path(folder))) else 1


if __name__ == "__main__":
    sys.exit(main())
