// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/text.h"

#include "plot/line-breaks.h"

#define MAX_CHARACTERS 400
#define SMALL_PIXELS 24

struct QsTypesetter {
    PangoLayout *layout;
    PangoFontDescription *font;
};

QsTypesetter *qs_typesetter_new(PangoFontMap *fonts, const char *family)
{
    PangoContext *context =
        pango_font_map_create_context(fonts ? fonts : pango_cairo_font_map_get_default());

    /* Unhinted metrics make a layout the same at every scale and on every surface. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);

    QsTypesetter *typesetter = g_new(QsTypesetter, 1);
    *typesetter = (QsTypesetter){pango_layout_new(context), pango_font_description_new()};
    g_object_unref(context);
    pango_font_description_set_family(typesetter->font, family);
    pango_layout_set_wrap(typesetter->layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_auto_dir(typesetter->layout, FALSE);
    return typesetter;
}

void qs_typesetter_free(QsTypesetter *typesetter)
{
    g_object_unref(typesetter->layout);
    pango_font_description_free(typesetter->font);
    g_free(typesetter);
}

char *qs_text_escape(const char *plain)
{
    return qs_text_escape_up_to(plain, MAX_CHARACTERS);
}

char *qs_text_escape_up_to(const char *plain, int characters)
{
    g_autofree char *valid = g_utf8_make_valid(plain, -1);
    g_autoptr(GString) line = g_string_new(NULL);
    const char *next = valid;

    for (int count = 0; *next && count < characters; count++, next = g_utf8_next_char(next)) {
        const gunichar character = g_utf8_get_char(next);
        const gboolean unprintable = g_unichar_iscntrl(character) || character == 0x2028 ||
                                     character == 0x2029 || (character | 1) == 0xffff;
        g_string_append_unichar(line, unprintable ? ' ' : character);
    }
    if (*next)
        g_string_append(line, "…");
    return g_markup_escape_text(line->str, -1);
}

static double width_of(PangoLayout *layout, const char *markup)
{
    int width = 0;
    pango_layout_set_markup(layout, markup, -1);
    pango_layout_get_size(layout, &width, NULL);
    return pango_units_to_double(width);
}

/* NULL if it needs no break, or if Pango must break a word or cut it short. */
static char *broken_markup(const QsText *text, PangoLayout *layout)
{
    pango_layout_set_width(layout, -1);
    if (text->prose || text->lines < 2 || text->limit <= 0 ||
        width_of(layout, text->markup) <= text->limit)
        return NULL;
    g_auto(GStrv) words = g_strsplit(text->markup, " ", -1);
    g_autofree double *widths = g_new(double, g_strv_length(words));
    for (guint i = 0; words[i]; i++)
        widths[i] = width_of(layout, words[i]);
    return qs_break_lines(words, widths, width_of(layout, " "), text->limit, text->lines);
}

PangoLayout *qs_text_set(const QsText *text, QsTypesetter *typesetter)
{
    static const PangoAlignment alignments[] = {[QS_ALIGN_START] = PANGO_ALIGN_LEFT,
                                                [QS_ALIGN_MIDDLE] = PANGO_ALIGN_CENTER,
                                                [QS_ALIGN_END] = PANGO_ALIGN_RIGHT};
    PangoLayout *layout = typesetter->layout;
    pango_font_description_set_absolute_size(typesetter->font, text->size * PANGO_SCALE);
    pango_font_description_set_weight(typesetter->font,
                                      text->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, typesetter->font);

    g_autofree char *broken = broken_markup(text, layout);
    const char *markup = broken ? broken : text->markup;
    g_autofree char *struck = text->struck ? g_strconcat("<s>", markup, "</s>", NULL) : NULL;
    const gboolean limited = text->limit > 0 && !broken;
    pango_layout_set_width(layout, limited ? pango_units_from_double(text->limit) : -1);
    pango_layout_set_height(layout, -MAX(text->lines, 1));
    pango_layout_set_ellipsize(layout, limited ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    pango_layout_set_alignment(layout, alignments[text->align]);
    pango_layout_set_markup(layout, struck ? struck : markup, -1);
    return layout;
}

void qs_text_measure(QsText *text, QsTypesetter *typesetter)
{
    PangoRectangle extent;
    PangoLayout *layout = qs_text_set(text, typesetter);
    pango_layout_get_extents(layout, NULL, &extent);
    const double length = pango_units_to_double(extent.width);
    const double depth = pango_units_to_double(extent.height);

    text->box.width = text->turned ? depth : length;
    text->box.height = text->turned ? length : depth;
    text->baseline = pango_units_to_double(pango_layout_get_baseline(layout));
    text->cut = pango_layout_is_ellipsized(layout);
}

void qs_text_draw(const QsText *text, QsTypesetter *typesetter, cairo_t *cr, double density)
{
    PangoRectangle extent;
    PangoLayout *layout = qs_text_set(text, typesetter);
    pango_layout_get_extents(layout, NULL, &extent);
    const QsColour colour = text->colour;

    cairo_save(cr);
    if (text->turned) {
        cairo_translate(cr, qs_snap(text->box.x + text->baseline, density),
                        qs_box_bottom(text->box));
        cairo_rotate(cr, -G_PI_2);
    } else {
        cairo_translate(cr, text->box.x, qs_snap(text->box.y + text->baseline, density));
    }
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
    cairo_move_to(cr, -pango_units_to_double(extent.x), -text->baseline);
    /* Cairo 1.16 moves each glyph to a whole pixel, which spaces small text unevenly. */
    if (density > 0 && text->size * density < SMALL_PIXELS) {
        pango_cairo_layout_path(cr, layout);
        cairo_fill(cr);
    } else {
        pango_cairo_show_layout(cr, layout);
    }
    cairo_new_path(cr);
    cairo_restore(cr);
}

void qs_text_clear(QsText *text)
{
    g_clear_pointer(&text->markup, g_free);
}
