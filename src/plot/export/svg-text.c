// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/svg-text.h"

#include <math.h>

static void append_length(GString *svg, const char *attribute, double length)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(svg, " %s=\"%s\"", attribute,
                           g_ascii_formatd(digits, sizeof digits, "%.6g", length));
}

static int compare_offsets(gconstpointer a, gconstpointer b)
{
    return ((const PangoGlyphItem *)a)->item->offset - ((const PangoGlyphItem *)b)->item->offset;
}

static char *words_of(const PangoLayoutLine *line, const PangoItem *item)
{
    if (item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS)
        return g_strdup("…");
    const char *start = pango_layout_get_text(line->layout) + item->offset;
    const gboolean separated = g_str_has_prefix(start + MAX(item->length - 3, 0), "\u2028");
    return g_markup_escape_text(start, item->length - (separated ? 3 : 0));
}

/* In the order of reading. An exponent is raised with dy, which more programs know than
 * baseline-shift. */
static void append_runs(GString *svg, const PangoLayoutLine *line, double scale)
{
    g_autoptr(GSList) runs = g_slist_sort(g_slist_copy(line->runs), compare_offsets);
    int rise = 0;
    for (const GSList *link = runs; link; link = link->next) {
        const PangoGlyphItem *run = link->data;
        g_autofree char *words = words_of(line, run->item);
        if (run->y_offset == 0 && rise == 0) {
            g_string_append(svg, words);
            continue;
        }
        g_autoptr(PangoFontDescription) font =
            pango_font_describe_with_absolute_size(run->item->analysis.font);
        g_string_append(svg, "<tspan");
        append_length(svg, "dy", scale * pango_units_to_double(rise - run->y_offset));
        append_length(svg, "font-size",
                      scale * pango_units_to_double(pango_font_description_get_size(font)));
        g_string_append_printf(svg, ">%s</tspan>", words);
        rise = run->y_offset;
    }
}

/* The spot is on the baseline, measured along and across the text from the start of its box. */
static void open_element(GString *svg, const QsText *text, QsSpot spot, double scale)
{
    static const char *const anchors[] = {
        [QS_ALIGN_START] = "start", [QS_ALIGN_MIDDLE] = "middle", [QS_ALIGN_END] = "end"};
    const QsBox box = text->box;
    const QsColour colour = text->colour;

    g_string_append(svg, text->turned ? "<text transform=\"rotate(-90)\"" : "<text");
    append_length(svg, "x", scale * (spot.x + (text->turned ? -qs_box_bottom(box) : box.x)));
    append_length(svg, "y", scale * (spot.y + (text->turned ? box.x : box.y)));
    append_length(svg, "font-size", scale * text->size);
    g_string_append_printf(
        svg, " text-anchor=\"%s\" fill=\"#%02lx%02lx%02lx\"%s xml:space=\"preserve\">",
        anchors[text->align], lround(255 * colour.red), lround(255 * colour.green),
        lround(255 * colour.blue), text->bold ? " font-weight=\"bold\"" : "");
}

static void append_text(GString *svg, const QsText *text, QsTypesetter *typesetter, double scale)
{
    const double length = text->turned ? text->box.height : text->box.width;
    g_autoptr(PangoLayoutIter) lines = pango_layout_get_iter(qs_text_set(text, typesetter));
    do {
        const QsSpot spot = {length * text->align / QS_ALIGN_END,
                             pango_units_to_double(pango_layout_iter_get_baseline(lines))};
        open_element(svg, text, spot, scale);
        append_runs(svg, pango_layout_iter_get_line_readonly(lines), scale);
        g_string_append(svg, "</text>\n");
    } while (pango_layout_iter_next_line(lines));
}

char *qs_svg_texts(const QsLayout *layout, QsTypesetter *typesetter, double scale)
{
    GString *svg = g_string_new("<g font-family=\"" QS_PRINT_FONT ", sans-serif\">\n");
    for (guint i = 0; i < layout->texts->len; i++)
        append_text(svg, &g_array_index(layout->texts, QsText, i), typesetter, scale);
    return g_string_free(g_string_append(svg, "</g>\n"), FALSE);
}
