app_args = ['-DQS_RESOURCE_PATH="@0@"'.format(resource_path)]

# Resources register themselves from a constructor, which the linker would otherwise drop.
app_resources_lib = static_library('app-resources', app_resources, dependencies: gio_dep, c_args: '-w')

app_lib = static_library(
  'app',
  run_command('sh', '-c', 'find * -name "*.c" ! -name main.c | sort', check: true).stdout().split(),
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
