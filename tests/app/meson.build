with_display = find_program('with-display')

app_test_env = test_env
app_test_env.set('GSETTINGS_SCHEMA_DIR', meson.project_build_root() / 'src' / 'app')
app_test_env.set('QS_TEST_APP', app.full_path())

app_test_helpers = run_command('sh', '-c', 'find * -name "*.c" ! -name "test-*" ! -name "bench-*" ! -name "tool-*"', check: true).stdout().split()
app_test_deps = [app_dep, support_dep]
if app_test_helpers.length() > 0
  app_test_deps += declare_dependency(link_with: static_library('app-driver', app_test_helpers, dependencies: app_test_deps))
endif

foreach source : run_command('sh', '-c', 'find * -name "test-*.c" | sort', check: true).stdout().split()
  name = source.split('test-')[1].split('.')[0]
  test(
    name,
    with_display,
    args: executable('app-' + name, source, dependencies: app_test_deps),
    suite: 'app',
    env: app_test_env,
    protocol: 'tap',
    timeout: 600,
    depends: [cli, app],
  )
endforeach

executable('screenshot', 'tool-screenshot.c', dependencies: app_test_deps, build_by_default: false)

benchmark(
  'bench-window',
  with_display,
  args: executable('bench-window', 'bench-window.c', dependencies: app_test_deps, build_by_default: false),
  env: app_test_env,
  timeout: 1200,
  verbose: true,
)
