# SPDX-License-Identifier: GPL-3.0-or-later
benchmark(
  'install-baselines',
  find_program('../../build-aux/install-baselines'),
  priority: 1,
  timeout: 3600,
  verbose: true,
)

foreach name : [
  'advisor',
  'cluster',
  'corners',
  'import',
  'logs',
  'ratio',
  'routing',
  'simulation',
  'volterra',
  'whatif',
]
  program = 'bench-' + name
  benchmark(
    name,
    executable(program, program + '.c', dependencies: [study_dep, support_dep]),
    env: test_env,
    depends: cli,
    timeout: 3600,
    verbose: true,
  )
endforeach

benchmark(
  'recover',
  executable(
    'bench-recover',
    ['bench-recover.c', '../recover/made-up-log.c'],
    dependencies: [study_dep, support_dep],
  ),
  env: test_env,
  timeout: 1200,
  verbose: true,
)
