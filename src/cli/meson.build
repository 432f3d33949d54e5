# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'arguments-parse.c',
  'arguments-scenario.c',
  'arguments-trace.c',
  'arguments.c',
  'commands/advise.c',
  'commands/crossover.c',
  'commands/figure.c',
  'commands/fit.c',
  'commands/over-loads.c',
  'commands/report.c',
  'commands/route.c',
  'commands/simulate.c',
  'commands/solve.c',
  'commands/trace.c',
  'commands/transient.c',
  'commands/whatif.c',
  'main.c',
  'output/json.c',
  'output/output.c',
  'output/readable.c',
  'output/table.c',
)

cli = executable('queuescope-cli', sources, dependencies: study_dep, install: true)
