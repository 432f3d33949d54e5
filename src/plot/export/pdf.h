// SPDX-License-Identifier: GPL-3.0-or-later
/* A document of text, tables and figures, which flows over A4 pages. All text is plain. */
#pragma once

#include "plot/figure.h"

typedef enum {
    QS_PDF_TITLE,
    QS_PDF_HEADING, /* it is also a bookmark */
    QS_PDF_SUBHEADING,
    QS_PDF_LEAD,  /* a finding */
    QS_PDF_INTRO, /* it stays with what follows */
    QS_PDF_NOTE,  /* it stays with what it follows */
    QS_PDF_BULLET,
    QS_PDF_CAUTION,
    QS_PDF_CODE, /* keeps its lines */
} QsPdfStyle;

#define QS_MAX_PDF_CODE_LENGTH 88 /* characters; a longer line wraps */

typedef struct QsPdf QsPdf;

/* The name is the file's title, and stands at the foot of each page. */
QsPdf *qs_pdf_new(const char *name);
void qs_pdf_free(QsPdf *pdf);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsPdf, qs_pdf_free)

/* NULL adds nothing. */
void qs_pdf_add_text(QsPdf *pdf, QsPdfStyle style, const char *text);
/* The rows are GStrv, and the first has the headings, which every page repeats; they may all be
 * empty. Columns of words come first, and the rest are flush right. The marked row may be −1. */
void qs_pdf_add_table(QsPdf *pdf, const GPtrArray *rows, guint word_columns, int marked_row);
/* Without its title. The height is in points, and NULL adds nothing. */
void qs_pdf_add_figure(QsPdf *pdf, const QsFigure *figure, double height);

GBytes *qs_pdf_to_bytes(const QsPdf *pdf, GError **error);
