// SPDX-License-Identifier: GPL-3.0-or-later
/* A figure's numbers as a scrolling table, for people who cannot see the plot. */
#pragma once

#include "plot/figure.h"

#include <adwaita.h>

#define QS_TYPE_FIGURE_TABLE (qs_figure_table_get_type())
G_DECLARE_FINAL_TYPE(QsFigureTable, qs_figure_table, QS, FIGURE_TABLE, AdwBin)

/* The figure may be NULL. This costs nothing while the table is not on screen. */
void qs_figure_table_set_figure(QsFigureTable *self, const QsFigure *figure);
