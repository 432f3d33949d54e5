# SPDX-License-Identifier: GPL-3.0-or-later
# Checks of the project as a whole.
folders = [meson.project_source_root(), meson.project_build_root()]

checks = [
  'conventions',
  'headers',
  'install',
  'layers',
  'links',
  'manuals',
  'translations',
  'tutorials',
]

foreach name : checks
  test(
    name,
    find_program('check-' + name),
    args: folders,
    suite: 'project',
    env: test_env,
    depends: [test_needs, app],
    timeout: 300,
  )
endforeach
