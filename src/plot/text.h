// SPDX-License-Identifier: GPL-3.0-or-later
/* Measured text. A QsText is plain data, so it may pass to a thread other than its typesetter's. */
#pragma once

#include "plot/geometry.h"
#include "plot/theme.h"

#include <pango/pangocairo.h>

#define QS_PRINT_FONT "Cantarell" /* of exported files */

typedef enum {
    QS_ALIGN_START,
    QS_ALIGN_MIDDLE,
    QS_ALIGN_END,
} QsAlign;

typedef struct {
    char *markup; /* a label of several lines has no tags */
    double size;
    gboolean bold, struck;
    QsAlign align;   /* of its lines, and what stays in place when an SVG is edited */
    gboolean prose;  /* its lines are filled in turn, and it may have tags */
    gboolean turned; /* reads upwards */
    double limit;    /* the longest that a line may be; 0 for no limit */
    int lines;       /* at most, after which it ends in an ellipsis; 0 means 1 */
    QsColour colour;

    QsBox box;       /* on the page, after any turn */
    double baseline; /* of the first line, below the top of the box */
    gboolean cut;    /* it has the ellipsis */
} QsText;

typedef struct QsTypesetter QsTypesetter;

/* A NULL font map is the calling thread's own. */
QsTypesetter *qs_typesetter_new(PangoFontMap *fonts, const char *family);
void qs_typesetter_free(QsTypesetter *typesetter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsTypesetter, qs_typesetter_free)

/* Markup that shows any bytes as they are, on one line. */
char *qs_text_escape(const char *plain);
char *qs_text_escape_up_to(const char *plain, int characters);
/* The typesetter's own layout, which holds the text until the typesetter is next used. */
PangoLayout *qs_text_set(const QsText *text, QsTypesetter *typesetter);
/* Sets the size of the box, the baseline and cut. */
void qs_text_measure(QsText *text, QsTypesetter *typesetter);
/* The density is in pixels per unit, or 0 on a vector surface. */
void qs_text_draw(const QsText *text, QsTypesetter *typesetter, cairo_t *cr, double density);
void qs_text_clear(QsText *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsText, qs_text_clear)
