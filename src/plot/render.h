// SPDX-License-Identifier: GPL-3.0-or-later
/* The one renderer, for the screen and for every kind of file. */
#pragma once

#include "plot/layout/layout.h"

/* Draws in the page's units, and leaves the background as it is. */
void qs_render(const QsLayout *layout, QsTypesetter *typesetter, cairo_t *cr);
/* The same, less the text. */
void qs_render_shapes(const QsLayout *layout, cairo_t *cr);
