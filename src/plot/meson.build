# SPDX-License-Identifier: GPL-3.0-or-later
sources = files(
  'describe.c',
  'export/csv.c',
  'export/export.c',
  'export/rows.c',
  'export/save.c',
  'export/svg-text.c',
  'figure.c',
  'geometry.c',
  'labels.c',
  'layout/axes.c',
  'layout/cells.c',
  'layout/clutter.c',
  'layout/extent.c',
  'layout/field.c',
  'layout/heat.c',
  'layout/layout.c',
  'layout/legend.c',
  'layout/marks.c',
  'layout/outline.c',
  'layout/ticks.c',
  'line-breaks.c',
  'markers.c',
  'number.c',
  'paint.c',
  'readout.c',
  'render.c',
  'text.c',
  'theme.c',
  'viewpoint.c',
)

needs = [headers_dep, gio_dep, pangocairo_dep, math_dep]
plot_dep = declare_dependency(
  link_with: static_library('plot', sources, dependencies: needs),
  dependencies: needs,
)
