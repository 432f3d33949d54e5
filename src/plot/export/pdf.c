// SPDX-License-Identifier: GPL-3.0-or-later
/* Sets paragraphs, tables and figures as strips. */
#include "plot/export/pdf-private.h"

#include "plot/export/export.h"

#include <math.h>

#define MAX_CHARACTERS 4000 /* of a paragraph or a cell */
#define MAX_LINES 36        /* so that any strip fits a page */
#define MAX_UNBROKEN_ROWS 14
#define MIN_ROWS_ON_A_PAGE 3

#define TABLE_FONT 9.0
#define CELL_MARGIN 6.0
#define CELL_PADDING 3.0
#define BLOCK_SPACE 10.0

#define BLUE "foreground='#14508c' "
#define GREY "foreground='#55555a' "
#define BOLD "weight='bold' "
#define DIGITS "font_features='tnum' "

static const struct {
    const char *attributes;
    double size, space, indent, padding;
    gboolean keeps_next;
    QsColour fill;
} styles[] = {
    [QS_PDF_TITLE] = {BOLD, .size = 22},
    [QS_PDF_HEADING] = {BOLD BLUE, 14, 22, .keeps_next = TRUE},
    [QS_PDF_SUBHEADING] = {BOLD, 10, 12, .keeps_next = TRUE},
    [QS_PDF_LEAD] = {"", 12, .space = 7},
    [QS_PDF_INTRO] = {"", 10, 6, .keeps_next = TRUE},
    [QS_PDF_NOTE] = {GREY, 9, .space = 6},
    [QS_PDF_BULLET] = {"", 10, 4, .indent = 12},
    [QS_PDF_CAUTION] = {"", 10, 6, 9, 6, .fill = {0.99, 0.95, 0.82, 1}},
    [QS_PDF_CODE] = {"font_family='monospace'", 8.5, 5, 9, 5, .fill = {0.95, 0.95, 0.96, 1}},
};

static void strip_free(gpointer data)
{
    QsStrip *strip = data;
    g_free(strip->bookmark);
    g_array_unref(strip->texts);
    g_clear_pointer(&strip->figure, qs_figure_unref);
    g_free(strip);
}

QsPdf *qs_pdf_new(const char *name)
{
    QsPdf *pdf = g_new(QsPdf, 1);
    *pdf = (QsPdf){g_utf8_make_valid(name, -1), qs_export_typesetter_new(),
                   g_ptr_array_new_with_free_func(strip_free)};
    return pdf;
}

void qs_pdf_free(QsPdf *pdf)
{
    g_free(pdf->name);
    qs_typesetter_free(pdf->typesetter);
    g_ptr_array_unref(pdf->strips);
    g_free(pdf);
}

static QsStrip *add_strip(QsPdf *pdf, double space)
{
    QsStrip *strip = g_new(QsStrip, 1);
    *strip = (QsStrip){.space = space, .texts = g_array_new(FALSE, FALSE, sizeof(QsText))};
    g_array_set_clear_func(strip->texts, (GDestroyNotify)qs_text_clear);
    g_ptr_array_add(pdf->strips, strip);
    return strip;
}

/* Takes the text. */
static void put(QsStrip *strip, QsText text, QsSpot corner, double padding_below)
{
    text.box.x = corner.x;
    text.box.y = corner.y;
    strip->height = fmax(strip->height, qs_box_bottom(text.box) + padding_below);
    g_array_append_val(strip->texts, text);
}

/* Measured, and wrapped to the limit. The attributes are those of a Pango span. */
static QsText set_text(const QsPdf *pdf, const char *plain, const char *attributes, double size,
                       double limit)
{
    g_autofree char *escaped = qs_text_escape_up_to(plain, MAX_CHARACTERS);
    /* A hyphen at the end of a line would become part of a server's name. */
    QsText text = {
        .markup = g_strdup_printf("<span insert_hyphens='false' line_height='1.12' %s>%s</span>",
                                  attributes, *escaped ? escaped : " "),
        .size = size,
        .prose = TRUE,
        .limit = limit,
        .lines = MAX_LINES,
        .colour = qs_theme_ink((QsTheme){0}, QS_INK_TEXT)};
    qs_text_measure(&text, pdf->typesetter);
    return text;
}

/* A short block stays on one page, and a long one leaves no stray row at either end. */
static gboolean keeps_next_row(guint row, guint count)
{
    return row + 1 < count && (count <= MAX_UNBROKEN_ROWS || row < MIN_ROWS_ON_A_PAGE ||
                               row + MIN_ROWS_ON_A_PAGE >= count);
}

void qs_pdf_add_text(QsPdf *pdf, QsPdfStyle style, const char *text)
{
    if (!text)
        return;
    g_auto(GStrv) lines = g_strsplit(text, "\n", style == QS_PDF_CODE ? -1 : 1);
    const guint count = g_strv_length(lines);
    const double size = styles[style].size, indent = styles[style].indent;
    const double padding = styles[style].padding;
    const double limit = QS_PDF_WIDTH - indent - (padding > 0 ? indent : 0);

    if (style == QS_PDF_NOTE && pdf->strips->len > 0)
        ((QsStrip *)pdf->strips->pdata[pdf->strips->len - 1])->keeps_next = TRUE;
    for (guint i = 0; i < count; i++) {
        QsStrip *strip = add_strip(pdf, i == 0 ? styles[style].space : 0);
        strip->keeps_next = styles[style].keeps_next || keeps_next_row(i, count);
        strip->fill = styles[style].fill;
        if (style == QS_PDF_HEADING)
            strip->bookmark = g_utf8_make_valid(text, -1);
        if (style == QS_PDF_BULLET)
            put(strip, set_text(pdf, "•", BLUE, size, 0), (QsSpot){0}, 0);
        put(strip, set_text(pdf, lines[i], styles[style].attributes, size, limit),
            (QsSpot){indent, i == 0 ? padding : 0}, i + 1 == count ? padding : 0);
    }
}

static const char *cell_at(char *const *cells, guint column)
{
    return column < g_strv_length((char **)cells) ? cells[column] : "";
}

static const char *row_attributes(guint row, int marked_row)
{
    return row == 0 ? BOLD GREY : (int)row == marked_row ? BOLD DIGITS : DIGITS;
}

static double sum_up_to(const double *widths, guint count, double cap)
{
    double sum = 0;
    for (guint i = 0; i < count; i++)
        sum += fmin(widths[i], cap);
    return sum;
}

/* Only the widest columns are made to wrap. Any room to spare is shared, but a table of words alone
 * gives it to its last column. */
static void fit_columns(double *widths, guint count, gboolean only_words)
{
    const double room = QS_PDF_WIDTH - 2 * CELL_MARGIN * count;
    double cap = room;
    while (cap > 1 && sum_up_to(widths, count, cap) > room)
        cap--;
    const double spare = room - sum_up_to(widths, count, cap);
    const double share = fmin(spare / count, only_words ? 4 * CELL_MARGIN : INFINITY);
    for (guint i = 0; i < count; i++)
        widths[i] = fmin(widths[i], cap) + share;
    widths[count - 1] += spare - share * count;
}

static void measure_columns(const QsPdf *pdf, const GPtrArray *rows, int marked_row, double *widths,
                            guint count)
{
    for (guint row = 0; row < rows->len; row++) {
        for (guint i = 0; i < count; i++) {
            g_auto(QsText) text = set_text(pdf, cell_at(rows->pdata[row], i),
                                           row_attributes(row, marked_row), TABLE_FONT, 0);
            widths[i] = fmax(widths[i], ceil(text.box.width + 0.1));
        }
    }
}

void qs_pdf_add_table(QsPdf *pdf, const GPtrArray *rows, guint word_columns, int marked_row)
{
    if (rows->len < 2)
        return;
    const guint count = g_strv_length(rows->pdata[0]);
    g_autofree char *all_headings = g_strjoinv(NULL, rows->pdata[0]);
    const guint first = *all_headings ? 0 : 1;
    g_autofree double *widths = g_new0(double, count);
    measure_columns(pdf, rows, marked_row, widths, count);
    fit_columns(widths, count, word_columns >= count);

    const QsStrip *headings = NULL;
    for (guint row = first; row < rows->len; row++) {
        QsStrip *strip = add_strip(pdf, row == first ? BLOCK_SPACE : 0);
        strip->headings = headings;
        strip->keeps_next = keeps_next_row(row, rows->len);
        strip->rule = qs_theme_ink((QsTheme){0}, row == 0 ? QS_INK_AXIS : QS_INK_GRID);
        if ((int)row == marked_row)
            strip->fill = (QsColour){0.9, 0.94, 0.98, 1};
        headings = row == 0 ? strip : headings;

        double left = CELL_MARGIN;
        for (guint i = 0; i < count; i++) {
            QsText text = set_text(pdf, cell_at(rows->pdata[row], i),
                                   row_attributes(row, marked_row), TABLE_FONT, widths[i]);
            text.align = i < word_columns ? QS_ALIGN_START : QS_ALIGN_END;
            const double x = i < word_columns ? left : left + widths[i] - text.box.width;
            put(strip, text, (QsSpot){x, CELL_PADDING}, CELL_PADDING);
            left += widths[i] + 2 * CELL_MARGIN;
        }
    }
}

void qs_pdf_add_figure(QsPdf *pdf, const QsFigure *figure, double height)
{
    if (!figure)
        return;
    QsStrip *strip = add_strip(pdf, BLOCK_SPACE);
    strip->figure = qs_figure_duplicate(figure);
    strip->height = height;
    qs_figure_set_title(strip->figure, NULL);
}
