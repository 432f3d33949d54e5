// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/geometry.h"
#include "plot/layout/ticks.h"
#include "plot/number.h"
#include "support/support.h"

#include <math.h>

static char *labels(QsAxis axis, double min, double max, double room)
{
    const QsRange span = {qs_scale_forward(axis.scale, min), qs_scale_forward(axis.scale, max)};
    g_autoptr(GArray) ticks = qs_ticks_new(&axis, span, room);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < ticks->len; i++)
        if (g_array_index(ticks, QsTick, i).label)
            g_string_append_printf(text, " %s", g_array_index(ticks, QsTick, i).label);
    g_string_replace(text, "<sup>", "^", 0);
    g_string_replace(text, "</sup>", "", 0);
    return g_strchug(g_string_free(text, FALSE));
}

static void test_known_axes(void)
{
    const QsAxis linear = {0}, log = {.scale = QS_SCALE_LOG}, near = {.scale = QS_SCALE_NEAR_ONE};
    const struct {
        QsAxis axis;
        double min, max, room;
        const char *want;
    } cases[] = {
        {linear, 0, 1, 5, "0.0 0.2 0.4 0.6 0.8 1.0"},
        {linear, -0.3, 0.3, 6, "−0.3 −0.2 −0.1 0.0 0.1 0.2 0.3"},
        {linear, 0, 2e6, 4, "0 0.5×10^6 1.0×10^6 1.5×10^6 2.0×10^6"},
        {linear, 0, 3e-9, 3, "0 1×10^−9 2×10^−9 3×10^−9"},
        {linear, 1000.001, 1000.003, 3, "1000.001 1000.002 1000.003"},
        {{.whole = TRUE}, 0, 3, 10, "0 1 2 3"},
        {{.unit_size = 60}, 0, 600, 2, "0 5 10"},
        {log, 1e-4, 1, 5, "10^−4 10^−3 10^−2 10^−1 10^0"},
        {log, 1, 100, 8, "1 2 5 10 20 50 100"},
        {log, 1, 1000, 3, "1 10 100 1000"},
        {log, 2, 6, 4, "2 3 4 5 6"},
        {log, 1e-40, 1, 4, "10^−40 10^−30 10^−20 10^−10 10^0"},
        {{.scale = QS_SCALE_LOG, .unit_size = 3600}, 3600, 360000, 2, "1 10 100"},
        {{.scale = QS_SCALE_LOG, .whole = TRUE}, 0.1, 10, 8, "1 2 5 10"},
        {near, 0, 0.99999, 6, "0 0.9 0.99 0.999 0.9999 0.99999"},
        {near, 0, 0.99, 8, "0 0.5 0.8 0.9 0.95 0.98 0.99"},
        {near, 0.991, 0.994, 4, "0.991 0.992 0.993 0.994"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *got = labels(cases[i].axis, cases[i].min, cases[i].max, cases[i].room);
        g_assert_cmpstr(got, ==, cases[i].want);
    }
}

static double read_label(const char *markup)
{
    g_autoptr(GString) text = g_string_new(markup);
    g_string_replace(text, "−", "-", 0);
    g_string_replace(text, "×10<sup>", "e", 0);
    g_string_replace(text, "10<sup>", "1e", 0);
    return g_ascii_strtod(text->str, NULL);
}

static void test_labels_tell_the_truth(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 6000; i++) {
        const QsAxis axis = {.scale = i % 3};
        const double size =
            axis.scale == QS_SCALE_LINEAR ? pow(10, g_rand_int_range(random, -30, 30)) : 10;
        const double min = size * g_rand_double_range(random, -1, 1);
        const double width = size * pow(10, g_rand_double_range(random, -12, 1));
        const QsRange span = qs_span_limit(axis.scale, (QsRange){min, min + width});
        g_autoptr(GArray) ticks = qs_ticks_new(&axis, span, 8);

        guint count = 0;
        double last = -INFINITY;
        for (guint j = 0; j < ticks->len; j++) {
            const QsTick *tick = &g_array_index(ticks, QsTick, j);
            if (!tick->label)
                continue;
            qs_assert_close(read_label(tick->label), tick->value, 1e-13);
            g_assert_cmpfloat(read_label(tick->label), >, last);
            last = read_label(tick->label);
            count++;
        }
        g_assert_cmpuint(count, >=, 2);
        g_assert_cmpuint(count, <=, 11);
    }
}

static void test_readings(void)
{
    char ms[] = "ms";
    const struct {
        QsAxis axis;
        double value;
        const char *want;
    } cases[] = {
        {{0}, -1.5e-7, "−1.5×10⁻⁷"},
        {{0}, 114354, "114354"},
        {{0}, 2e20, "2×10²⁰"},
        {{0}, INFINITY, "∞"},
        {{.scale = QS_SCALE_NEAR_ONE}, 0.9999876, "0.9999876"},
        {{.unit = ms, .unit_size = 1e-3}, 0.04419, "44.2\u00a0ms"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *got = qs_number_with_unit(&cases[i].axis, cases[i].value, 3);
        g_assert_cmpstr(got, ==, cases[i].want);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/ticks/known-axes", test_known_axes);
    g_test_add_func("/ticks/labels-tell-the-truth", test_labels_tell_the_truth);
    g_test_add_func("/ticks/readings", test_readings);
    return g_test_run();
}
