# SPDX-License-Identifier: GPL-3.0-or-later
# Everything compiled into the window sits under the application ID, written as a path.
resource_path = '/' + app_id.replace('.', '/')

app_resources = gnome.compile_resources(
  'app-resources',
  configure_file(
    input: 'app.gresource.xml.in',
    output: 'app.gresource.xml',
    configuration: {'APP_ID': app_id, 'PREFIX': resource_path},
  ),
  source_dir: ['.', '..'],
  c_name: 'qs_app',
)

example_resources = gnome.compile_resources(
  'examples-resource',
  'examples.gresource.xml',
  source_dir: '../data/examples',
  c_name: 'qs_examples',
)
