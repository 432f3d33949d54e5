# SPDX-License-Identifier: GPL-3.0-or-later
fs = import('fs')

test_env = environment()
test_env.set('G_TEST_SRCDIR', meson.current_source_dir())
test_env.set('G_TEST_BUILDDIR', meson.current_build_dir())
test_env.set('G_DEBUG', 'fatal-warnings')
test_env.set('LC_ALL', 'C.UTF-8')
test_env.set('LANGUAGE', '')
test_env.set('LOCPATH', meson.current_build_dir())
test_env.set('QUEUESCOPE_LOCALEDIR', meson.project_build_root() / 'po')
test_env.set('QS_TEST_CLI', cli.full_path())
test_needs = [cli, translations[0]]

# A locale of the tests' own, since few systems have German installed. Without it they skip.
if fs.exists('/usr/share/i18n/locales/de_DE')
  test_needs += custom_target(
    output: 'de_DE.UTF-8',
    command: [find_program('localedef'), '-i', 'de_DE', '-f', 'UTF-8', '@OUTPUT@'],
  )
endif

needs = [declare_dependency(include_directories: '.'), model_dep, json_dep]
support_dep = declare_dependency(
  link_with: static_library('support', 'support/bench.c', 'support/support.c', dependencies: needs),
  dependencies: needs,
)
if get_option('b_sanitize') == 'thread'
  subdir('sanitizers')
  test_needs = [] # the tests that it runs start no program, so none is built for them
endif

# Each file is a program. Those named in 'threads' also run under ThreadSanitizer. Those in
# 'repeats' are slow and go over code that others reach, so AddressSanitizer leaves them out.
modules = {
  'model': {
    'tests': [
      'test-random.c',
      'test-scenario.c',
      'test-size.c',
    ],
  },
  'solver': {
    'tests': [
      'least-work/test-fixed-point.c',
      'least-work/test-volterra-sweep.c',
      'least-work/test-volterra.c',
      'mean-field/test-finite-size.c',
      'migration/test-any-law.c',
      'migration/test-migration.c',
      'phase-type/test-phase-type-sweep.c',
      'phase-type/test-phase-type.c',
      'shortest-queue/test-age.c',
      'test-flats.c',
      'test-routing.c',
      'test-tolerance.c',
      'test-workers.c',
      'transient/test-ages.c',
      'transient/test-transient.c',
    ],
    'helpers': ['solver/phase-type-laws.c'],
    'needs': [solver_dep, fit_dep],
  },
  'sim': {
    'tests': [
      'balancers/test-balancers.c',
      'engine/test-engine.c',
      'policies/test-policies.c',
      'test-departures.c',
      'test-estimates.c',
      'test-limits.c',
      'test-lindley.c',
      'test-traffic.c',
    ],
    'threads': ['lindley'],
    'helpers': ['sim/simulated.c'],
    'needs': [study_dep],
  },
  'trace': {
    'tests': [
      'import/test-archives.c',
      'import/test-doubts.c',
      'import/test-files.c',
      'import/test-formats.c',
      'import/test-logs.c',
      'import/test-merging.c',
      'import/test-reading.c',
      'test-burstiness.c',
      'test-statistics.c',
      'test-trace-encoding.c',
      'test-trace.c',
    ],
    'threads': ['trace', 'doubts', 'merging'],
    'helpers': ['trace/import/reading.c', 'trace/synthetic-jobs.c'],
    'needs': [trace_dep],
  },
  'fit': {
    'tests': [
      'test-fit.c',
    ],
    'helpers': ['trace/synthetic-jobs.c'],
    'needs': [fit_dep, solver_dep],
  },
  'recover': {
    'tests': [
      'test-clusters.c',
      'test-in-project.c',
      'test-measured.c',
      'test-untidy.c',
    ],
    'helpers': ['recover/made-up-log.c'],
    'needs': [study_dep],
  },
  'plot': {
    'tests': [
      'export/test-export.c',
      'export/test-save.c',
      'layout/test-layout.c',
      'layout/test-ticks.c',
      'test-labels.c',
      'test-viewpoint.c',
    ],
    'helpers': ['plot/samples.c'],
    'needs': [plot_dep],
  },
  'study': {
    'tests': [
      'advisor/test-advisor.c',
      'balancers/test-balancers-panel.c',
      'balancers/test-forecasts.c',
      'common/test-format.c',
      'common/test-sizing.c',
      'common/test-sweep.c',
      'compare/test-compare.c',
      'distributions/test-distributions.c',
      'migration/test-migration.c',
      'panels/test-controls.c',
      'panels/test-looks.c',
      'policy/test-policy.c',
      'project/test-examples-in-print.c',
      'project/test-kept.c',
      'project/test-project.c',
      'project/test-released-formats.c',
      'routing/test-routing.c',
      'simulation/test-simulation.c',
      'traces/test-traces.c',
      'transient/test-transient.c',
    ],
    'threads': ['sweep', 'balancers-panel', 'distributions', 'simulation'],
    'repeats': ['advisor', 'controls', 'examples-in-print', 'looks'],
    'helpers': ['recover/made-up-log.c', 'study/reports.c', 'study/scenes.c'],
    'needs': [study_dep],
  },
  'calibration': {
    'tests': [
      'test-intervals.c',
      'test-solvers.c',
    ],
    'repeats': ['intervals', 'solvers'],
    'helpers': ['calibration/cases.c', 'calibration/references.c', 'calibration/score.c'],
    'needs': [study_dep],
  },
  'cli': {
    'tests': [
      'commands/test-advise.c',
      'commands/test-crossover.c',
      'commands/test-figure.c',
      'commands/test-fit.c',
      'commands/test-report.c',
      'commands/test-route.c',
      'commands/test-simulate.c',
      'commands/test-trace.c',
      'commands/test-transient.c',
      'commands/test-whatif.c',
      'test-contract.c',
      'test-german.c',
      'test-reference.c',
      'test-released.c',
      'test-same-answers.c',
    ],
    'repeats': ['advise', 'contract', 'german', 'reference', 'released', 'report', 'same-answers'],
    'needs': [study_dep],
  },
}

foreach module, parts : modules
  needs = [support_dep, parts.get('needs', [])]
  helpers = []
  if 'helpers' in parts
    helpers = static_library(module + '-helpers', parts['helpers'], dependencies: needs)
  endif
  foreach source : parts['tests']
    name = fs.stem(source).substring(5)
    suites = [module]
    foreach kind : ['threads', 'repeats']
      suites += name in parts.get(kind, []) ? [kind] : []
    endforeach
    test(
      name,
      executable(module + '-' + name, module / source, link_with: helpers, dependencies: needs),
      suite: suites,
      env: test_env,
      protocol: 'tap',
      timeout: 600,
      depends: test_needs,
    )
  endforeach
endforeach

subdir('app')
subdir('fuzz')
subdir('project')
subdir('bench')
