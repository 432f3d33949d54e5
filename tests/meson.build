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
    build_by_default: true,
    command: [find_program('localedef'), '-i', 'de_DE', '-f', 'UTF-8', '@OUTPUT@'],
  )
endif

support_lib = static_library(
  'support',
  run_command('sh', '-c', 'ls support/*.c', check: true).stdout().split(),
  dependencies: [model_dep, json_dep],
)
support_dep = declare_dependency(
  link_with: support_lib,
  include_directories: ['.', 'support'],
  dependencies: [model_dep, json_dep],
)

foreach module, dep : {'model': model_dep, 'solver': solver_dep, 'sim': [sim_dep, solver_dep, trace_dep], 'trace': [trace_dep, solver_dep], 'plot': plot_dep, 'study': study_dep, 'cli': []}
  helpers = run_command('sh', '-c', 'find "$0" -name "*.c" ! -name "test-*"', module, check: true).stdout().split()
  foreach source : run_command('sh', '-c', 'find "$0" -name "test-*.c"', module, check: true).stdout().split()
    name = source.split('/test-')[1].split('.')[0]
    test(name, executable(module + '-' + name, source, helpers, dependencies: [dep, support_dep]), suite: module, env: test_env, protocol: 'tap', timeout: 300, depends: cli)
  endforeach
endforeach

foreach name, dep : {'size': model_dep, 'project': study_dep, 'trace': trace_dep}
  source = 'fuzz/fuzz-@0@.c'.format(name)
  if not import('fs').exists(source)
    continue
  endif
  if get_option('fuzz')
    executable('fuzz-' + name, source, dependencies: [dep, support_dep], link_args: '-fsanitize=fuzzer')
  else
    test(
      name,
      executable('fuzz-' + name, source, 'fuzz/replay.c', dependencies: [dep, support_dep]),
      args: meson.current_source_dir() / 'fuzz/corpus' / name,
      suite: 'fuzz',
      env: test_env,
      protocol: 'tap',
    )
  endif
endforeach

subdir('app')
foreach source : run_command('sh', '-c', 'find bench -name "bench-*.c"', check: true).stdout().split()
  name = source.split('/')[1].split('.')[0]
  benchmark(name, executable(name, source, dependencies: [study_dep, support_dep], build_by_default: false), env: test_env, timeout: 1200, verbose: true)
endforeach
