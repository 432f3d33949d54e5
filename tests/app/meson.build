with_display = find_program('with-display')

app_test_env = test_env
app_test_env.set('GSETTINGS_SCHEMA_DIR', meson.project_build_root() / 'src' / 'app')
app_test_env.set('QS_TEST_APP', app.full_path())

needs = [app_dep, support_dep]
needs += declare_dependency(link_with: static_library('app-driver', 'driver.c', dependencies: needs))

foreach source : [
  'import/test-import-view.c',
  'test-access.c',
  'test-controls.c',
  'test-document.c',
  'test-german.c',
  'test-panels.c',
  'test-plot-export.c',
  'test-plot-view.c',
  'test-projects.c',
  'test-stress.c',
  'test-toast.c',
  'test-traces.c',
]
  name = source.split('test-')[1].split('.')[0]
  test(
    name,
    with_display,
    args: executable('app-' + name, source, dependencies: needs),
    suite: 'app',
    env: app_test_env,
    protocol: 'tap',
    timeout: 600,
    priority: 1,
    depends: [test_needs, app],
  )
endforeach

test(
  'worker',
  executable(
    'app-worker',
    'test-worker.c',
    objects: app_lib.extract_objects('job.c', 'worker.c'),
    dependencies: [study_dep, support_dep],
  ),
  suite: ['app', 'threads'],
  env: test_env,
  protocol: 'tap',
  timeout: 600,
)

executable('screenshot', 'tool-screenshot.c', dependencies: needs)

benchmark(
  'window',
  with_display,
  args: executable('bench-window', 'bench-window.c', dependencies: needs),
  env: app_test_env,
  depends: app,
  timeout: 1200,
  verbose: true,
)
