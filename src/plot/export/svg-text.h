// SPDX-License-Identifier: GPL-3.0-or-later
/* Cairo turns an SVG's text into outlines. This writes it as text instead. */
#pragma once

#include "plot/layout/layout.h"

/* A group of <text> elements, one for each line. The scale is the SVG's units to the layout's. */
char *qs_svg_texts(const QsLayout *layout, QsTypesetter *typesetter, double scale);
