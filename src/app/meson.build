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
