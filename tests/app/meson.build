# SPDX-License-Identifier: GPL-3.0-or-later
with_display = find_program('with-display')

app_test_env = test_env
app_test_env.set('GSETTINGS_SCHEMA_DIR', meson.project_build_root() / 'src' / 'app')
app_test_env.set('QS_TEST_APP', app.full_path())

needs = [app_dep, support_dep]
needs += declare_dependency(link_with: static_library('app-driver', 'driver.c', dependencies: needs))

foreach source : [
  'controls/test-controls.c',
  'document/test-document.c',
  'document/test-released-state.c',
  'import/test-import-view.c',
  'plot/test-plot-export.c',
  'plot/test-plot-view.c',
  'window/test-access.c',
  'window/test-advice.c',
  'window/test-export-report.c',
  'window/test-finding-the-way.c',
  'window/test-german.c',
  'window/test-keeper.c',
  'window/test-logs.c',
  'window/test-panels.c',
  'window/test-projects.c',
  'window/test-stress.c',
  'window/test-toast.c',
  'window/test-traces.c',
]
  name = fs.stem(source).substring(5)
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
    'worker/test-worker.c',
    objects: app_lib.extract_objects('worker/job.c', 'worker/worker.c'),
    dependencies: [study_dep, support_dep],
  ),
  suite: ['app', 'threads'],
  env: test_env,
  protocol: 'tap',
  timeout: 600,
)

test('cycles', find_program('check-cycles'), args: app_lib, suite: 'app')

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
