// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/export.h"

#include "plot/export/rows.h"
#include "plot/export/save.h"
#include "plot/paint.h"
#include "plot/render.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define FONT_FAMILY "Cantarell,Sans"
#define EM 14.0 /* a page is laid out in units that make its text this size */
#define POINTS_PER_INCH 72
#define METRES_PER_INCH 0.0254

static const struct {
    const char *extension, *mime_type;
} formats[] = {
    [QS_EXPORT_PNG] = {"png", "image/png"},
    [QS_EXPORT_SVG] = {"svg", "image/svg+xml"},
    [QS_EXPORT_PDF] = {"pdf", "application/pdf"},
    [QS_EXPORT_CSV] = {"csv", "text/csv"},
};

const char *qs_export_extension(QsExportFormat format)
{
    return formats[format].extension;
}

const char *qs_export_mime_type(QsExportFormat format)
{
    return formats[format].mime_type;
}

G_GNUC_PRINTF(2, 3) static gboolean refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean qs_export_format_for_name(const char *name, QsExportFormat *format, GError **error)
{
    const char *dot = strrchr(name, '.');
    for (QsExportFormat i = 0; dot && i < G_N_ELEMENTS(formats); i++) {
        if (g_ascii_strcasecmp(dot + 1, formats[i].extension) == 0) {
            *format = i;
            return TRUE;
        }
    }
    g_autofree char *shown = g_filename_display_name(name);
    return refuse(error, _("The name “%s” must end in .png, .svg, .pdf or .csv."), shown);
}

gboolean qs_export_check(const QsExportSettings *settings, GError **error)
{
    if (MIN(settings->width, settings->height) < QS_MIN_EXPORT_SIDE ||
        MAX(settings->width, settings->height) > QS_MAX_EXPORT_SIDE)
        return refuse(error, _("The width and the height must be from %d to %d pixels."),
                      QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE);
    if (!(settings->dpi >= QS_MIN_EXPORT_DPI && settings->dpi <= QS_MAX_EXPORT_DPI))
        return refuse(error, _("The resolution must be from %d to %d DPI."), QS_MIN_EXPORT_DPI,
                      QS_MAX_EXPORT_DPI);
    if (settings->format == QS_EXPORT_PNG &&
        settings->width * settings->height > QS_MAX_EXPORT_PIXELS)
        return refuse(error,
                      _("A PNG may have at most %d million pixels. Reduce the width or the height, "
                        "or choose SVG or PDF."),
                      QS_MAX_EXPORT_PIXELS / 1000000);
    return TRUE;
}

/* Text is 8 points high in a paper's column, and keeps its proportion on much smaller or larger
 * pages. */
static double font_pixels(const QsExportSettings *settings)
{
    const double size = fmin(settings->width, 1.7 * settings->height);
    return CLAMP(8 * settings->dpi / POINTS_PER_INCH, size / 56, size / 26);
}

/* The factor is the surface's units per pixel of the settings. */
static void draw_page(cairo_surface_t *surface, const QsFigure *figure,
                      const QsExportSettings *settings, double factor)
{
    const double unit = font_pixels(settings) / EM;
    const gboolean raster = cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE;
    const QsPage page = {.width = settings->width / unit,
                         .height = settings->height / unit,
                         .font_size = EM,
                         .density = raster ? unit * factor : 0,
                         .titled = TRUE};
    g_autoptr(QsTypesetter) typesetter = qs_typesetter_new(NULL, FONT_FAMILY);
    g_autoptr(QsLayout) layout = qs_layout_new(figure, &page, typesetter);

    cairo_t *cr = cairo_create(surface);
    if (!settings->transparent) {
        qs_paint_colour(cr, qs_theme_ink(page.theme, QS_INK_PAPER));
        cairo_paint(cr);
    }
    cairo_scale(cr, unit * factor, unit * factor);
    qs_render(layout, typesetter, cr);
    cairo_destroy(cr);
}

cairo_surface_t *qs_export_to_image(const QsFigure *figure, const QsExportSettings *settings,
                                    double factor)
{
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)fmax(round(settings->width * factor), 1),
        (int)fmax(round(settings->height * factor), 1));
    if (cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS)
        draw_page(surface, figure, settings, factor);
    return surface;
}

static cairo_status_t append(void *string, const unsigned char *data, unsigned int length)
{
    g_string_append_len(string, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static void put_big_endian(guint8 *bytes, guint32 value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (guint8)(value >> (24 - 8 * i));
}

/* CRC-32, which GChecksum lacks. */
static guint32 png_checksum(const guint8 *bytes, gsize length)
{
    guint32 sum = G_MAXUINT32;
    for (gsize i = 0; i < length; i++) {
        sum ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            sum = (sum >> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    }
    return ~sum;
}

/* Cairo writes no resolution, so a pHYs chunk goes in after the signature and the header. */
static void insert_resolution(GString *png, double dpi)
{
    const gssize header_end = 33;
    guint8 chunk[21] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1 /* per metre */};
    put_big_endian(&chunk[8], (guint32)lround(dpi / METRES_PER_INCH));
    put_big_endian(&chunk[12], (guint32)lround(dpi / METRES_PER_INCH));
    put_big_endian(&chunk[17], png_checksum(&chunk[4], 13));
    g_string_insert_len(png, header_end, (const char *)chunk, sizeof chunk);
}

static cairo_status_t write_png(GString *file, const QsFigure *figure,
                                const QsExportSettings *settings)
{
    cairo_surface_t *surface = qs_export_to_image(figure, settings, 1);
    const cairo_status_t status = cairo_surface_write_to_png_stream(surface, append, file);
    cairo_surface_destroy(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        insert_resolution(file, settings->dpi);
    return status;
}

/* Cairo turns an SVG's text into outlines, so this is all that a screen reader can find. */
static void insert_svg_title(GString *svg, const char *title)
{
    const char *root = strstr(svg->str, "<svg"), *end = root ? strchr(root, '>') : NULL;
    g_autofree char *escaped = qs_text_escape(title);
    g_autofree char *element = g_strdup_printf("\n<title>%s</title>", escaped);
    if (end)
        g_string_insert(svg, end + 1 - svg->str, element);
}

static cairo_status_t write_vector(GString *file, const QsFigure *figure,
                                   const QsExportSettings *settings)
{
    const double factor = POINTS_PER_INCH / settings->dpi;
    const double width = settings->width * factor, height = settings->height * factor;
    const gboolean svg = settings->format == QS_EXPORT_SVG;
    cairo_surface_t *surface =
        svg ? cairo_svg_surface_create_for_stream(append, file, width, height)
            : cairo_pdf_surface_create_for_stream(append, file, width, height);
    if (svg)
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);

    draw_page(surface, figure, settings, factor);
    cairo_surface_finish(surface);
    const cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (svg && figure->title && *figure->title)
        insert_svg_title(file, figure->title);
    return status;
}

GBytes *qs_export_to_bytes(const QsFigure *figure, const QsExportSettings *settings, GError **error)
{
    if (!qs_export_check(settings, error))
        return NULL;
    if (settings->format == QS_EXPORT_CSV)
        return qs_rows_to_csv(figure);

    g_autoptr(GString) file = g_string_new(NULL);
    const cairo_status_t status = settings->format == QS_EXPORT_PNG
                                      ? write_png(file, figure, settings)
                                      : write_vector(file, figure, settings);
    if (status == CAIRO_STATUS_SUCCESS)
        return g_string_free_to_bytes(g_steal_pointer(&file));
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("The figure could not be drawn: %s."),
                cairo_status_to_string(status));
    return NULL;
}

gboolean qs_export_to_file(const QsFigure *figure, const QsExportSettings *settings, GFile *file,
                           GCancellable *cancellable, GError **error)
{
    g_autoptr(GBytes) bytes = qs_export_to_bytes(figure, settings, error);
    return bytes && qs_save_bytes(file, bytes, cancellable, error);
}
