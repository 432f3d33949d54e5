# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'error.c',
  'file-name.c',
  'init.c',
  'law.c',
  'laws/bounded-pareto.c',
  'laws/empirical.c',
  'laws/erlang.c',
  'laws/hyperexponential.c',
  'laws/lognormal.c',
  'laws/pareto.c',
  'laws/phase-count.c',
  'laws/phase-flow.c',
  'laws/phase-type.c',
  'laws/uniform.c',
  'laws/weibull.c',
  'number.c',
  'random.c',
  'root.c',
  'scenario.c',
  'size-family.c',
  'size-spec.c',
  'size.c',
  'sort.c',
  'work.c',
)

needs = [headers_dep, gio_dep, gsl_dep, math_dep]
model_dep = declare_dependency(
  link_with: static_library('model', sources, dependencies: needs),
  dependencies: needs,
)
