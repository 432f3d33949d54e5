// SPDX-License-Identifier: GPL-3.0-or-later
/* The steps of qs_layout_new(). The first take strips off the page until the frame is left, and
 * the rest find room inside it. */
#pragma once

#include "plot/layout/clutter.h"
#include "plot/layout/layout.h"

#define QS_SMALL_TEXT 0.92 /* in ems */

typedef struct {
    QsLayout *layout;
    QsTypesetter *typesetter;
    QsBox room; /* what is left of the page */
    QsClutter *clutter;
    gboolean *in_legend; /* for each mark: its label has found no room beside it */
} QsDraft;

/* Measured text of a size in ems, with a limit and lines as in QsText. */
QsText qs_draft_text(const QsDraft *draft, const char *plain, double size, double limit, int lines);
QsText qs_draft_number(const QsDraft *draft, const char *markup, double size, gboolean bold);
/* An axis's title, which takes no room if it is empty. */
QsText qs_draft_caption(const QsDraft *draft, const QsAxis *axis, gboolean turned, double limit);
/* Takes the text, and drops it if it would overlap another or leave the page. */
gboolean qs_draft_put(QsDraft *draft, QsText *text);
gboolean qs_draft_is_free(const QsDraft *draft, QsBox box);
QsViewport qs_draft_viewport(const QsDraft *draft);

void qs_place_axes(QsDraft *draft);

/* Chooses the bands, and returns the width that the colour bar needs beside the frame. */
double qs_plan_heat_map(QsDraft *draft, double height);
void qs_place_heat_map(QsDraft *draft);

/* FALSE if another label has had to move to the legend. */
gboolean qs_place_mark_labels(QsDraft *draft);

void qs_place_legend_outside(QsDraft *draft);
/* FALSE if there is no room. */
gboolean qs_place_legend_inside(QsDraft *draft);
