// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/export.h"
#include "plot/number.h"
#include "plot/samples.h"
#include "support/support.h"

#include <locale.h>
#include <math.h>
#include <string.h>

static GString *export(const QsFigure *figure, QsExportSettings settings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = qs_export_to_bytes(figure, &settings, &error);
    g_assert_no_error(error);
    return g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

static GString *export_as(const QsFigure *figure, QsExportFormat format)
{
    return export(figure, (QsExportSettings){format, 1050, 750, .dpi = 300});
}

static cairo_status_t read_on(void *cursor, unsigned char *data, unsigned int length)
{
    const char **next = cursor;
    memcpy(data, *next, length);
    *next += length;
    return CAIRO_STATUS_SUCCESS;
}

static void test_png(void)
{
    g_autoptr(QsFigure) figure = qs_sample_tails(2);
    for (int transparent = 0; transparent < 2; transparent++) {
        g_autoptr(GString) png = export(
            figure, (QsExportSettings){QS_EXPORT_PNG, 641, 403, 300, .transparent = transparent});
        /* 11811 pixels a metre, and the checksum as zlib computes it. */
        g_assert_cmpmem(png->str + 37, 17, "pHYs\0\0\x2e\x23\0\0\x2e\x23\x01\x78\xa5\x3f\x76", 17);

        const char *next = png->str;
        cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_on, &next);
        guint32 corner = 0;
        g_assert_cmpint(cairo_image_surface_get_width(image), ==, 641);
        g_assert_cmpint(cairo_image_surface_get_height(image), ==, 403);
        memcpy(&corner, cairo_image_surface_get_data(image), sizeof corner);
        g_assert_cmphex(corner, ==, transparent ? 0 : 0xffffffff);
        cairo_surface_destroy(image);
    }
}

static gboolean holds(const GString *file, const char *text)
{
    for (gsize i = 0; i + strlen(text) <= file->len; i++)
        if (memcmp(file->str + i, text, strlen(text)) == 0)
            return TRUE;
    return FALSE;
}

static void test_vectors_have_their_true_size(void)
{
    g_autoptr(QsFigure) figure = qs_sample_heat_map(1);
    g_autoptr(GString) svg = export_as(figure, QS_EXPORT_SVG);
    g_autoptr(GString) pdf = export_as(figure, QS_EXPORT_PDF);

    g_assert_true(holds(svg, "width=\"252pt\" height=\"180pt\""));
    g_assert_false(holds(svg, "<image"));
    g_assert_true(g_str_has_prefix(pdf->str, "%PDF"));
    g_assert_false(holds(pdf, "/Subtype /Image"));
    /* Later versions of Cairo compress the page's dictionary. */
    g_assert_true(holds(pdf, "/MediaBox [ 0 0 252 180 ]") || holds(pdf, "/ObjStm"));
}

static void test_svg_title_stays_text(void)
{
    g_autoptr(QsFigure) figure = qs_sample_tails(1);
    qs_figure_set_title(figure, "</title><script>&\x01\xff");
    g_autoptr(GString) svg = export_as(figure, QS_EXPORT_SVG);

    g_assert_true(holds(svg, "<title>&lt;/title&gt;&lt;script&gt;&amp; \xef\xbf\xbd</title>"));
    g_assert_true(g_utf8_validate(svg->str, -1, NULL));
}

static QsFigure *small_figure(void)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Time", QS_SCALE_LINEAR);
    qs_axis_set_unit(&figure->x, "ms", 1e-3);
    qs_axis_set(&figure->y, "@y", QS_SCALE_LINEAR);
    QsSeries *series = qs_figure_add_series(figure, "=f(\"a\",1)", QS_SERIES_LINE, (QsPen){0});
    qs_series_add_interval(series, 0.0015, -0.25, -0.5, INFINITY);
    qs_series_add(series, 0.003, NAN);
    return figure;
}

static const char small_csv[] = "Curve,Time (ms),'@y,Lower bound,Upper bound\n"
                                "\"'=f(\"\"a\"\",1)\",1.5,-0.25,-0.5,inf\n"
                                "\"'=f(\"\"a\"\",1)\",3,,,\n";

static void test_csv(void)
{
    g_autoptr(QsFigure) figure = small_figure();
    g_autoptr(GString) csv = export_as(figure, QS_EXPORT_CSV);
    g_assert_cmpstr(csv->str, ==, small_csv);

    g_autoptr(QsFigure) map = qs_sample_heat_map(NAN);
    g_autoptr(GString) grid = export_as(map, QS_EXPORT_CSV);
    g_assert_true(
        g_str_has_prefix(grid->str, "Load,Variability (SCV),SQ(2) ÷ LL(2)\n0.05,0.25,0.70"));
    g_assert_true(g_str_has_suffix(grid->str, "\n0.95,64,\n"));
}

static void test_decimal_comma(void)
{
    if (!setlocale(LC_NUMERIC, "de_DE.UTF-8")) {
        g_test_skip("The locale de_DE.UTF-8 is not installed");
        return;
    }
    g_autoptr(QsFigure) figure = small_figure();
    g_autoptr(GString) csv = export_as(figure, QS_EXPORT_CSV);
    g_autoptr(GString) svg =
        export(figure, (QsExportSettings){QS_EXPORT_SVG, 101, 101, .dpi = 144});
    g_autofree char *label = qs_number_fixed(0.5, 1);
    g_autofree char *reading = qs_number_reading(&figure->y, 1.5e-7, 3);
    setlocale(LC_NUMERIC, "C");

    g_assert_cmpstr(label, ==, "0,5");
    g_assert_cmpstr(reading, ==, "1,5×10⁻⁷");
    g_assert_cmpstr(csv->str, ==, small_csv);
    g_assert_true(holds(svg, "width=\"50.5pt\""));
}

static void test_limits(void)
{
    g_autoptr(QsFigure) figure = qs_sample_tails(2);
    const QsExportSettings refused[] = {
        {QS_EXPORT_PNG, 63, 500, .dpi = 96},   {QS_EXPORT_SVG, 500, G_MAXINT, .dpi = 96},
        {QS_EXPORT_PDF, 500, 500, .dpi = NAN}, {QS_EXPORT_PNG, 500, 500, .dpi = 2401},
        {QS_EXPORT_PNG, -1, -1, .dpi = 96},    {QS_EXPORT_PNG, 16000, 16000, .dpi = 96}};
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qs_export_to_bytes(figure, &refused[i], &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT);
    }

    const QsExportSettings allowed[] = {{QS_EXPORT_PNG, 64, 64, .dpi = 2400},
                                        {QS_EXPORT_PNG, 16000, 64, .dpi = 18},
                                        {QS_EXPORT_SVG, 64, 16000, .dpi = 2400},
                                        {QS_EXPORT_PDF, 16000, 16000, .dpi = 18}};
    for (gsize i = 0; i < G_N_ELEMENTS(allowed); i++) {
        g_autoptr(GString) file = export(figure, allowed[i]);
        g_assert_cmpuint(file->len, >, 500);
    }
}

static void test_format_for_name(void)
{
    QsExportFormat format = QS_EXPORT_PNG;
    g_assert_true(qs_export_format_for_name("a.png/b.PDF", &format, NULL));
    g_assert_cmpint(format, ==, QS_EXPORT_PDF);
    g_assert_false(qs_export_format_for_name("a.png/b", &format, NULL));
    g_assert_false(qs_export_format_for_name("svg", &format, NULL));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/export/png", test_png);
    g_test_add_func("/export/vectors", test_vectors_have_their_true_size);
    g_test_add_func("/export/svg-title", test_svg_title_stays_text);
    g_test_add_func("/export/csv", test_csv);
    g_test_add_func("/export/decimal-comma", test_decimal_comma);
    g_test_add_func("/export/limits", test_limits);
    g_test_add_func("/export/format-for-name", test_format_for_name);
    return g_test_run();
}
