// SPDX-License-Identifier: GPL-3.0-or-later
/* A figure's words, for the user to change before it is exported. */
#pragma once

#include "plot/figure.h"

typedef enum {
    QS_LABEL_TITLE,
    QS_LABEL_X, /* an axis's label has its unit in it */
    QS_LABEL_Y,
    QS_LABEL_COLOUR_BAR,
    QS_LABEL_NAME, /* of a legend entry or a mark */
} QsLabelRole;

typedef struct {
    QsLabelRole role;
    char *original, *text; /* valid UTF-8, and never NULL */
} QsLabel;

/* Of QsLabel, in the order of the roles, with each name once. */
GPtrArray *qs_figure_list_labels(const QsFigure *figure);
void qs_label_reword(QsLabel *label, const char *text);

/* A copy in the labels' words. An empty name takes a curve out of the legend, and removes a mark.
 */
QsFigure *qs_figure_relabel(const QsFigure *figure, const GPtrArray *labels, gboolean with_guides);
/* Guides are the lines across the plot and the grey dots, such as "Your load". */
gboolean qs_figure_has_guides(const QsFigure *figure);
