# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'capacity.c',
  'likelihood.c',
  'recover.c',
  'requests.c',
  'service.c',
  'speeds.c',
  'stays.c',
  'words.c',
)

needs = [trace_dep]
recover_dep = declare_dependency(
  link_with: static_library('recover', sources, dependencies: needs),
  dependencies: needs,
)
