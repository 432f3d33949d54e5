# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'balancers/drawn.c',
  'balancers/envoy.c',
  'balancers/fewest-of-all.c',
  'balancers/haproxy-leastconn.c',
  'balancers/haproxy-random.c',
  'balancers/late-binding.c',
  'balancers/nginx-least-conn.c',
  'balancers/peak-ewma.c',
  'balancers/round-robin.c',
  'bottleneck.c',
  'census.c',
  'controls.c',
    'departures.c',
  'engine/classes.c',
  'engine/dispatcher.c',
  'engine/engine.c',
  'engine/levels.c',
  'engine/ranking.c',
  'engine/server.c',
  'engine/standings.c',
  'engine/timetable.c',
  'engine/timetabling.c',
  'engine/view.c',
  'job-queue.c',
  'job-source.c',
  'ledger.c',
  'lindley-pairs.c',
  'lindley.c',
  'plan.c',
  'policies/central.c',
  'policies/fewest-jobs.c',
  'policies/least-work.c',
  'policies/migration.c',
  'policies/redundancy.c',
  'probes.c',
  'rare-jobs.c',
  'result.c',
  'run.c',
  'simulate.c',
  'tally.c',
  'traffic.c',
)

needs = [model_dep]

# The engine chooses among these by what the processor can do.
widths = {'2': []}
if host_machine.cpu_family() == 'x86_64'
  widths += {'4': ['-mavx2'], '8': ['-mavx512dq']}
endif
loops = []
foreach lanes, flags : widths
  loops += static_library(
    'sim-loop-' + lanes,
    'engine/timetabling-loop.c',
    c_args: flags + ['-ffp-contract=off', '-DQS_TIMETABLING_LOOP=qs_timetabling_loop_' + lanes],
    dependencies: needs,
  )
endforeach

sim_dep = declare_dependency(
  link_with: static_library('sim', sources, link_whole: loops, dependencies: needs),
  dependencies: needs,
)
