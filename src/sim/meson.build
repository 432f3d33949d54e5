sources = files(
  'census.c',
  'cluster-central.c',
  'cluster-fewest-jobs.c',
  'cluster-least-work.c',
  'cluster-migration.c',
  'cluster-redundancy.c',
  'departures.c',
  'job-queue.c',
  'job-source.c',
  'ledger.c',
  'lindley-pairs.c',
  'lindley.c',
  'plan.c',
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
