# Everything compiled into the window sits under the application ID, written as a path.
resource_path = '/' + app_id.replace('.', '/')

templates = run_command('sh', '-c', 'cd .. && find * -path "ui/*.ui" | sort', check: true).stdout().split()

entries = []
foreach template : templates
  entries += '<file>@0@</file>'.format(template)
endforeach
foreach asset : run_command('sh', '-c', 'find * -name "*.css" -o -name "*.svg" | sort', check: true).stdout().split()
  entries += '<file>@0@</file>'.format(asset)
endforeach

app_resources = gnome.compile_resources(
  'app-resources',
  configure_file(
    input: 'app.gresource.xml.in',
    output: 'app.gresource.xml',
    configuration: {'APP_ID': app_id, 'PREFIX': resource_path, 'FILES': '\n    '.join(entries)},
  ),
  source_dir: ['.', '..'],
  c_name: 'qs_app',
)
