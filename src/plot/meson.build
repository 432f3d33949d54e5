sources = files(
  'clutter.c',
  'csv.c',
  'describe.c',
  'export.c',
  'extent.c',
  'field.c',
  'figure.c',
  'geometry.c',
  'layout-axes.c',
  'layout-heat.c',
  'layout-legend.c',
  'layout-marks.c',
  'layout.c',
  'number.c',
  'paint.c',
  'readout.c',
  'render.c',
  'rows.c',
  'save.c',
  'shape.c',
  'text.c',
  'theme.c',
  'ticks.c',
  'viewpoint.c',
)

needs = [headers_dep, gio_dep, pangocairo_dep, math_dep]
plot_dep = declare_dependency(
  link_with: static_library('plot', sources, dependencies: needs),
  dependencies: needs,
)
