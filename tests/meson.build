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
if import('fs').exists('/usr/share/i18n/locales/de_DE')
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

# Each name is a program, MODULE/test-NAME.c. Those in 'threads' also run under ThreadSanitizer.
modules = {
  'model': {
    'tests': [
      'random',
      'size',
    ],
  },
  'solver': {
    'tests': [
      'finite-size',
      'fixed-point',
      'll-volterra-sweep',
      'll-volterra',
      'migration',
      'phase-type-sweep',
      'phase-type',
      'routing',
      'sq-age',
      'tolerance',
      'transient',
    ],
    'helpers': ['solver/phase-type-laws.c'],
    'needs': [solver_dep, trace_dep],
  },
  'sim': {
    'tests': [
      'departures',
      'estimates',
      'limits',
      'lindley',
      'policies',
    ],
    'threads': ['lindley'],
    'helpers': ['sim/simulated.c'],
    'needs': [sim_dep, solver_dep, trace_dep],
  },
  'trace': {
    'tests': [
      'burstiness',
      'fit',
      'import-doubts',
      'import-files',
      'import-reading',
      'statistics',
      'trace-encoding',
      'trace',
    ],
    'threads': ['trace', 'import-doubts'],
    'helpers': ['trace/synthetic-jobs.c'],
    'needs': [trace_dep, solver_dep],
  },
  'plot': {
    'tests': [
      'export',
      'layout',
      'save',
      'ticks',
      'viewpoint',
    ],
    'helpers': ['plot/samples.c'],
    'needs': [plot_dep],
  },
  'study': {
    'tests': [
      'advisor',
      'compare',
      'distributions',
      'format',
      'migration',
      'project',
      'released-formats',
      'routing',
      'simulation',
      'sweep',
      'traces',
      'transient',
    ],
    'threads': ['sweep', 'distributions', 'simulation'],
    'helpers': ['study/reports.c'],
    'needs': [study_dep],
  },
  'cli': {
    'tests': [
      'advise',
      'contract',
      'crossover',
      'fit',
      'german',
      'reference',
      'released',
      'route',
      'simulate',
      'trace',
      'transient',
    ],
  },
}

foreach module, parts : modules
  needs = [support_dep, parts.get('needs', [])]
  helpers = []
  if 'helpers' in parts
    helpers = static_library(module + '-helpers', parts['helpers'], dependencies: needs)
  endif
  foreach name : parts['tests']
    source = module / 'test-@0@.c'.format(name)
    test(
      name,
      executable(module + '-' + name, source, link_with: helpers, dependencies: needs),
      suite: name in parts.get('threads', []) ? [module, 'threads'] : module,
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
