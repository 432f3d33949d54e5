// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/export.h"

#include "plot/export/rows.h"
#include "plot/export/save.h"
#include "plot/export/svg-text.h"
#include "plot/paint.h"
#include "plot/render.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define EM 14.0 /* a page is laid out in units that make its text this size */
#define METRES_PER_INCH (QS_MM_PER_INCH / 1000)

static const struct {
    const char *extension, *mime_type;
} formats[] = {
    [QS_EXPORT_PNG] = {"png", "image/png"},
    [QS_EXPORT_SVG] = {"svg", "image/svg+xml"},
    [QS_EXPORT_PDF] = {"pdf", "application/pdf"},
    [QS_EXPORT_CSV] = {"csv", "text/csv"},
};

const QsExportPreset qs_export_presets[] = {
    {"screen", N_("Screen"), 1600 / 192.0, 1000 / 192.0, 192, 11},
    {"column", N_("Paper, one column"), 3.5, 2.5, 600, 8},
    {"two-columns", N_("Paper, two columns"), 7, 3.5, 600, 8},
    {"slide", N_("Slide, 16∶9"), 40 / 3.0, 7.5, 144, 18},
    {"slide-4-3", N_("Slide, 4∶3"), 10, 7.5, 144, 18},
    {0},
};

const QsExportPreset *qs_export_find_preset(const char *key)
{
    for (const QsExportPreset *preset = qs_export_presets; preset->key; preset++)
        if (g_str_equal(preset->key, key))
            return preset;
    return NULL;
}

void qs_export_use_page(QsExportSettings *settings, const QsExportPreset *preset)
{
    settings->width = preset->width * settings->dpi;
    settings->height = preset->height * settings->dpi;
}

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

static gboolean check_font(const QsExportSettings *settings, GError **error)
{
    if (!(settings->font_size >= QS_MIN_EXPORT_FONT && settings->font_size <= QS_MAX_EXPORT_FONT))
        return refuse(error, _("The font size must be from %d to %d points."), QS_MIN_EXPORT_FONT,
                      QS_MAX_EXPORT_FONT);
    const double em = settings->font_size / QS_POINTS_PER_INCH;
    if (settings->width / settings->dpi >= QS_MIN_PAGE_WIDTH * em &&
        settings->height / settings->dpi >= QS_MIN_PAGE_HEIGHT * em)
        return TRUE;
    return refuse(error, _("Text of %g points needs a page of at least %.0f × %.0f mm."),
                  settings->font_size, ceil(QS_MIN_PAGE_WIDTH * em * QS_MM_PER_INCH),
                  ceil(QS_MIN_PAGE_HEIGHT * em * QS_MM_PER_INCH));
}

gboolean qs_export_check(const QsExportSettings *settings, GError **error)
{
    if (!(settings->dpi >= QS_MIN_EXPORT_DPI && settings->dpi <= QS_MAX_EXPORT_DPI))
        return refuse(error, _("The resolution must be from %d to %d DPI."), QS_MIN_EXPORT_DPI,
                      QS_MAX_EXPORT_DPI);
    const double pixel = QS_MM_PER_INCH / settings->dpi;
    if (round(fmin(settings->width, settings->height)) < QS_MIN_EXPORT_SIDE ||
        round(fmax(settings->width, settings->height)) > QS_MAX_EXPORT_SIDE)
        return refuse(error,
                      _("The width and the height must be from %d to %d pixels, which at %g DPI "
                        "is from %.0f to %.0f mm."),
                      QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE, settings->dpi,
                      ceil(QS_MIN_EXPORT_SIDE * pixel), floor(QS_MAX_EXPORT_SIDE * pixel));
    if (settings->format == QS_EXPORT_PNG &&
        settings->width * settings->height > QS_MAX_EXPORT_PIXELS)
        return refuse(error,
                      _("A PNG may have at most %d million pixels. Reduce the width or the height, "
                        "or choose SVG or PDF."),
                      QS_MAX_EXPORT_PIXELS / 1000000);
    return settings->font_size == 0 || check_font(settings, error);
}

/* Unless it is given, text is 8 points high in a paper's column, and keeps its proportion on much
 * smaller or larger pages. */
static double font_pixels(const QsExportSettings *settings)
{
    const double point = settings->dpi / QS_POINTS_PER_INCH;
    const double size = fmin(settings->width, 1.7 * settings->height);
    return settings->font_size > 0 ? settings->font_size * point
                                   : CLAMP(8 * point, size / 56, size / 26);
}

QsTypesetter *qs_export_typesetter_new(void)
{
    return qs_typesetter_new(NULL, QS_PRINT_FONT ",Sans");
}

/* The density is the image's pixels to each of the settings', or 0 for vectors. */
static QsLayout *lay_out(const QsFigure *figure, const QsExportSettings *settings, double density,
                         QsTypesetter *typesetter)
{
    const double unit = font_pixels(settings) / EM;
    const QsPage page = {.width = settings->width / unit,
                         .height = settings->height / unit,
                         .font_size = EM,
                         .exact_font = settings->font_size > 0,
                         .density = unit * density,
                         .titled = TRUE};
    return qs_layout_new(figure, &page, typesetter);
}

QsLayout *qs_export_lay_out(const QsFigure *figure, const QsExportSettings *settings,
                            QsTypesetter *typesetter)
{
    return lay_out(figure, settings, 0, typesetter);
}

const char *qs_export_warning(const QsFigure *figure, const QsExportSettings *settings)
{
    if (settings->format == QS_EXPORT_CSV)
        return NULL;
    g_autoptr(QsTypesetter) typesetter = qs_export_typesetter_new();
    g_autoptr(QsLayout) layout =
        lay_out(figure, settings, settings->format == QS_EXPORT_PNG, typesetter);
    return layout->abridged ? _("Some text does not fit, and is cut short or left out. Choose a "
                                "larger page, a smaller font or shorter labels.")
                            : NULL;
}

/* The factor is the surface's units per pixel of the settings. Returns the text as SVG elements if
 * the settings ask for that, and otherwise draws it and returns NULL. */
static char *draw_page(cairo_surface_t *surface, const QsFigure *figure,
                       const QsExportSettings *settings, double factor)
{
    const cairo_surface_type_t type = cairo_surface_get_type(surface);
    const gboolean as_elements =
        settings->svg_text && settings->format == QS_EXPORT_SVG && type != CAIRO_SURFACE_TYPE_IMAGE;
    const double scale = factor * font_pixels(settings) / EM;
    g_autoptr(QsTypesetter) typesetter = qs_export_typesetter_new();
    g_autoptr(QsLayout) layout =
        lay_out(figure, settings, type == CAIRO_SURFACE_TYPE_IMAGE ? factor : 0, typesetter);

    cairo_t *cr = cairo_create(surface);
    if (!settings->transparent) {
        qs_paint_colour(cr, qs_theme_ink(layout->page.theme, QS_INK_PAPER));
        cairo_paint(cr);
    }
    cairo_scale(cr, scale, scale);
    if (as_elements)
        qs_render_shapes(layout, cr);
    else
        qs_render(layout, typesetter, cr);
    cairo_destroy(cr);
    return as_elements ? qs_svg_texts(layout, typesetter, scale) : NULL;
}

cairo_surface_t *qs_export_to_image(const QsFigure *figure, const QsExportSettings *settings,
                                    double factor)
{
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)fmax(round(settings->width * factor), 1),
        (int)fmax(round(settings->height * factor), 1));
    if (cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS)
        g_free(draw_page(surface, figure, settings, factor));
    return surface;
}

cairo_status_t qs_export_append(void *string, const unsigned char *data, unsigned int length)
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
    const cairo_status_t status =
        cairo_surface_write_to_png_stream(surface, qs_export_append, file);
    cairo_surface_destroy(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        insert_resolution(file, settings->dpi);
    return status;
}

/* Where the text is outlines, this is all that a screen reader can find. */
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
    const double factor = QS_POINTS_PER_INCH / settings->dpi;
    const double width = settings->width * factor, height = settings->height * factor;
    const gboolean svg = settings->format == QS_EXPORT_SVG;
    cairo_surface_t *surface =
        svg ? cairo_svg_surface_create_for_stream(qs_export_append, file, width, height)
            : cairo_pdf_surface_create_for_stream(qs_export_append, file, width, height);
    if (svg)
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);

    g_autofree char *texts = draw_page(surface, figure, settings, factor);
    cairo_surface_finish(surface);
    const cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    const char *end = texts ? g_strrstr(file->str, "</svg>") : NULL;
    if (end)
        g_string_insert(file, end - file->str, texts);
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
