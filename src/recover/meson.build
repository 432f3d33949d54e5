# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'capacity.c',
  'clocks.c',
  'dependence.c',
  'doubts.c',
  'likelihood.c',
  'picks.c',
  'presence.c',
  'recover.c',
  'requests.c',
  'service.c',
  'sizes.c',
  'speeds.c',
  'stays.c',
  'turns.c',
  'words.c',
)

needs = [trace_dep]
recover_dep = declare_dependency(
  link_with: static_library('recover', sources, dependencies: needs),
  dependencies: needs,
)
