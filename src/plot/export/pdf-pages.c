// SPDX-License-Identifier: GPL-3.0-or-later
/* Deals a document's strips out to pages, and draws them. */
#include "plot/export/export.h"
#include "plot/export/pdf-private.h"
#include "plot/paint.h"
#include "plot/render.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>

#define PAGE_WIDTH (210 * QS_POINTS_PER_INCH / QS_MM_PER_INCH)
#define PAGE_HEIGHT (297 * QS_POINTS_PER_INCH / QS_MM_PER_INCH)
#define LEFT ((PAGE_WIDTH - QS_PDF_WIDTH) / 2)
#define TOP 54.0
#define BOTTOM (PAGE_HEIGHT - 68)
#define FOOTER (PAGE_HEIGHT - 48)
#define SMALL_FONT 8.5
#define RULE_WIDTH 0.5

typedef struct {
    const QsStrip *strip;
    guint page; /* from 1 */
    double y;
} Place;

/* Of a strip and all that must stay with it. */
static double height_from(const GPtrArray *strips, guint first)
{
    double height = 0;
    for (guint i = first; i < strips->len; i++) {
        const QsStrip *strip = strips->pdata[i];
        height += strip->space + strip->height;
        if (!strip->keeps_next)
            break;
    }
    return height;
}

static void place_strip(GArray *places, Place *next, const QsStrip *strip)
{
    next->strip = strip;
    next->y += next->y > TOP ? strip->space : 0;
    g_array_append_val(places, *next);
    next->y += strip->height;
}

static GArray *paginate(const GPtrArray *strips)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(Place));
    Place next = {.page = 1, .y = TOP};
    for (guint i = 0; i < strips->len; i++) {
        const QsStrip *strip = strips->pdata[i];
        /* What no page could hold together breaks where it must. */
        const gboolean kept = next.strip && next.strip->keeps_next;
        const double height = kept ? strip->space + strip->height : height_from(strips, i);
        if (next.y > TOP && next.y + height > BOTTOM) {
            next = (Place){.page = next.page + 1, .y = TOP};
            if (strip->headings)
                place_strip(places, &next, strip->headings);
        }
        place_strip(places, &next, strip);
    }
    return places;
}

static void fill_box(cairo_t *cr, QsColour colour, QsBox box)
{
    if (colour.alpha == 0)
        return;
    qs_paint_colour(cr, colour);
    qs_paint_box(cr, box);
    cairo_fill(cr);
}

static void draw_figure(cairo_t *cr, const QsPdf *pdf, const QsStrip *strip)
{
    const QsExportSettings settings = {QS_EXPORT_PDF, QS_PDF_WIDTH, strip->height,
                                       QS_POINTS_PER_INCH, .font_size = SMALL_FONT};
    g_autoptr(QsLayout) layout = qs_export_lay_out(strip->figure, &settings, pdf->typesetter);
    cairo_scale(cr, SMALL_FONT / layout->em, SMALL_FONT / layout->em);
    qs_render(layout, pdf->typesetter, cr);
}

static void draw_strip(cairo_t *cr, const QsPdf *pdf, const Place *place)
{
    const QsStrip *strip = place->strip;
    if (strip->bookmark) {
        g_autofree char *link = g_strdup_printf("page=%u pos=[0 %d]", place->page, (int)place->y);
        cairo_pdf_surface_add_outline(cairo_get_target(cr), CAIRO_PDF_OUTLINE_ROOT, strip->bookmark,
                                      link, 0);
    }
    cairo_save(cr);
    cairo_translate(cr, LEFT, place->y);
    /* Fills overlap a little, or a viewer would show seams between them. */
    fill_box(cr, strip->fill, (QsBox){0, 0, QS_PDF_WIDTH, strip->height + RULE_WIDTH});
    fill_box(cr, strip->rule, (QsBox){0, strip->height - RULE_WIDTH, QS_PDF_WIDTH, RULE_WIDTH});
    for (guint i = 0; i < strip->texts->len; i++)
        qs_text_draw(&g_array_index(strip->texts, QsText, i), pdf->typesetter, cr, 0);
    if (strip->figure)
        draw_figure(cr, pdf, strip);
    cairo_restore(cr);
}

static void end_page(cairo_t *cr, const QsPdf *pdf, guint page, guint pages)
{
    g_autofree char *count = g_strdup_printf(_("Page %u of %u"), page, pages);
    const char *const words[] = {pdf->name, count};
    for (int i = 0; i < 2; i++) {
        g_auto(QsText) text = {.markup = qs_text_escape(words[i]),
                               .size = SMALL_FONT,
                               .limit = 0.8 * QS_PDF_WIDTH,
                               .colour = qs_theme_ink((QsTheme){0}, QS_INK_QUIET_TEXT)};
        qs_text_measure(&text, pdf->typesetter);
        text.box.x = LEFT + i * (QS_PDF_WIDTH - text.box.width);
        text.box.y = FOOTER;
        qs_text_draw(&text, pdf->typesetter, cr, 0);
    }
    cairo_show_page(cr);
}

GBytes *qs_pdf_to_bytes(const QsPdf *pdf, GError **error)
{
    g_autoptr(GArray) array = paginate(pdf->strips);
    const Place *places = (const Place *)array->data;
    g_autoptr(GString) file = g_string_new(NULL);
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(qs_export_append, file, PAGE_WIDTH, PAGE_HEIGHT);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, pdf->name);

    cairo_t *cr = cairo_create(surface);
    for (guint i = 0; i < array->len; i++) {
        draw_strip(cr, pdf, &places[i]);
        if (i + 1 == array->len || places[i + 1].page > places[i].page)
            end_page(cr, pdf, places[i].page, places[array->len - 1].page);
    }
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    cairo_surface_finish(surface);
    status = status == CAIRO_STATUS_SUCCESS ? cairo_surface_status(surface) : status;
    cairo_surface_destroy(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        return g_string_free_to_bytes(g_steal_pointer(&file));
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("The PDF could not be drawn: %s."),
                cairo_status_to_string(status));
    return NULL;
}
