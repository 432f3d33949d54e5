# Each module may use only those before it:  model ← solver, sim, trace ← study → plot
list = ['sh', '-c', 'find "$0" -name "*.c" ! -name main.c | sort']
example_names = run_command('ls', '../data/examples', check: true).stdout().split()
example_files = []
foreach name : example_names
  example_files += '../data/examples' / name
endforeach
examples = gnome.compile_resources('examples-resource', configure_file(input: '../resources/examples.gresource.xml.in', output: 'examples.gresource.xml', configuration: {'FILES': '<file>' + '</file><file>'.join(example_names) + '</file>'}), source_dir: '../data/examples', c_name: 'qs_examples')
modules = {}
foreach name, needs : {
  'model': [gio_dep, gsl_dep, math_dep],
  'solver': ['model'],
  'sim': ['model'],
  'trace': ['model'],
  'plot': [gio_dep, pangocairo_dep, math_dep],
  'study': ['solver', 'sim', 'trace', 'plot', json_dep],
}
  deps = []
  foreach need : needs
    deps += name == 'model' or name == 'plot' ? need : []
  endforeach
  if name in ['solver', 'sim', 'trace']
    deps = [modules['model']]
  elif name == 'study'
    deps = [modules['solver'], modules['sim'], modules['trace'], modules['plot'], json_dep]
  endif
  lib = static_library(name, run_command(list, name, check: true).stdout().split(), name == 'study' ? examples : [], include_directories: includes, dependencies: deps)
  if name == 'study'
    modules += {name: declare_dependency(link_whole: lib, include_directories: includes, dependencies: deps)}
  else
    modules += {name: declare_dependency(link_with: lib, include_directories: includes, dependencies: deps)}
  endif
endforeach
model_dep = modules['model']
solver_dep = modules['solver']
sim_dep = modules['sim']
trace_dep = modules['trace']
plot_dep = modules['plot']
study_dep = modules['study']

cli = executable('queuescope-cli', 'cli/main.c', run_command(list, 'cli', check: true).stdout().split(), dependencies: study_dep, install: true)

subdir('app')

alias_target('programs', app, cli)
