# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'erlang-mixture.c',
  'erlang-search.c',
  'fit.c',
  'ladder.c',
  'moments.c',
  'quality.c',
  'stand-in.c',
)

needs = [trace_dep]
fit_dep = declare_dependency(
  link_with: static_library('fit', sources, dependencies: needs),
  dependencies: needs,
)
