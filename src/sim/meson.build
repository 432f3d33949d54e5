# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'census.c',
  'departures.c',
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
  'result.c',
  'run.c',
  'simulate.c',
  'tally.c',
)

needs = [model_dep]
sim_dep = declare_dependency(
  link_with: static_library('sim', sources, dependencies: needs),
  dependencies: needs,
)
