# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'application.c',
  'controls/chips-control.c',
  'controls/choice-control.c',
  'controls/choices-control.c',
  'controls/control.c',
  'controls/kinds.c',
  'controls/list-control.c',
  'controls/number-control.c',
  'controls/number-text.c',
  'controls/phase-type-editor.c',
  'controls/picker.c',
  'controls/size-control.c',
  'controls/slider-scale.c',
  'controls/toggle-control.c',
  'controls/value-entry.c',
  'document/document.c',
  'document/session.c',
  'document/settings.c',
  'document/state-file.c',
  'import/import-column.c',
  'import/import-preview.c',
  'import/import-request.c',
  'import/import-view-controls.c',
  'import/import-view-notes.c',
  'import/import-view.c',
  'plot/export-choices.c',
  'plot/export-dialog.c',
  'plot/export-labels.c',
  'plot/export-preview.c',
  'plot/export-report.c',
  'plot/figure-output.c',
  'plot/figure-table.c',
  'plot/picture.c',
  'plot/plot-canvas.c',
  'plot/plot-view-gestures.c',
  'plot/plot-view-keys.c',
  'plot/plot-view-overlay.c',
  'plot/plot-view-zoom.c',
  'plot/plot-view.c',
  'widgets/accessible.c',
  'widgets/actions.c',
  'widgets/breakpoint.c',
  'widgets/label.c',
  'widgets/pager.c',
  'widgets/side-scroller.c',
  'widgets/widget.c',
  'window/explanation.c',
  'window/exporter.c',
  'window/found-cluster.c',
  'window/help.c',
  'window/invitation.c',
  'window/keeper.c',
  'window/menus.c',
  'window/opener.c',
  'window/pages.c',
  'window/panel-list.c',
  'window/report-table.c',
  'window/report-view.c',
  'window/results.c',
  'window/saver.c',
  'window/scenario-pane.c',
  'window/shell.c',
  'window/status-view.c',
  'window/window.c',
  'worker/job.c',
  'worker/worker.c',
)

app_args = ['-DQS_RESOURCE_PATH="@0@"'.format(resource_path)]

# Resources register themselves from a constructor, which the linker would otherwise drop.
app_resources_lib = static_library('app-resources', app_resources, dependencies: gio_dep, c_args: '-w')

app_lib = static_library(
  'app',
  sources,
  c_args: app_args,
  dependencies: [study_dep, adwaita_dep],
)
app_dep = declare_dependency(
  link_with: app_lib,
  link_whole: app_resources_lib,
  compile_args: app_args,
  dependencies: [study_dep, adwaita_dep],
)

# The program looks for a compiled schema beside itself, so that it runs from the build folder.
schema = configure_file(
  input: '../../data/schema/app.gschema.xml.in',
  output: app_id + '.gschema.xml',
  configuration: {'APP_ID': app_id, 'RESOURCE_PATH': resource_path},
  install_dir: get_option('datadir') / 'glib-2.0' / 'schemas',
)
compiled_schema = custom_target(
  input: schema,
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '@OUTDIR@'],
  build_by_default: true,
)
gnome.post_install(glib_compile_schemas: true)

app = executable(
  'queuescope',
  'main.c',
  dependencies: app_dep,
  link_depends: compiled_schema,
  install: true,
)
