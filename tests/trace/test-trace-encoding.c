// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "support/support.h"
#include "trace/synthetic-jobs.h"

#include <gio/gio.h>
#include <math.h>

#define HEADER_SIZE 14

static void assert_same_jobs(const QsTrace *a, const QsTrace *b)
{
    const int size_a = (int)(qs_trace_n_jobs(a) * sizeof(double));
    const int size_b = (int)(qs_trace_n_jobs(b) * sizeof(double));
    g_assert_cmpmem(qs_trace_durations(a), size_a, qs_trace_durations(b), size_b);
    g_assert_cmpmem(qs_trace_arrivals(a), qs_trace_arrivals(a) ? size_a : 0, qs_trace_arrivals(b),
                    qs_trace_arrivals(b) ? size_b : 0);
}

/* Returns the bytes a job. */
static double round_trip(const QsTrace *trace)
{
    g_autoptr(GBytes) bytes = qs_trace_encode(trace);
    g_autoptr(GError) error = NULL;
    g_autoptr(QsTrace) copy = qs_trace_decode("copy", bytes, &error);
    g_assert_no_error(error);
    assert_same_jobs(trace, copy);
    return (double)g_bytes_get_size(bytes) / (double)qs_trace_n_jobs(trace);
}

static void test_lossless(void)
{
    const gsize counts[] = {1, 2, 8191, 8192, 8193, 20000};
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autoptr(QsTrace) bare = qs_test_sized_jobs("lognormal:scv=100", counts[i], i);
        g_autoptr(QsTrace) timed = qs_test_arriving_jobs("exp", counts[i], i % 2 ? 1e-3 : 0, i);
        round_trip(bare);
        round_trip(timed);
    }
    g_autoptr(QsTrace) extreme = qs_test_listed_jobs(
        4, (double[]){0x1p-1074, G_MAXDOUBLE, 0x1p53, 0.1}, (double[]){0, 0x1p-1074, 1, 1e300});
    round_trip(extreme);
}

/* A few values that fit no decimal hide from the sample that chooses the places. */
static void test_decimals_are_compact(void)
{
    const gsize n = 20000;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double *durations = g_new(double, n), *arrivals = g_new(double, n), milliseconds = 0;
    for (gsize i = 0; i < n; i++) {
        milliseconds += g_rand_int_range(random, 0, 200);
        arrivals[i] = milliseconds / 1000;
        durations[i] = g_rand_int_range(random, 1, 1000) * 1e-3;
    }
    durations[1] = 1e200;
    arrivals[n - 1] = 1e200;
    g_autoptr(QsTrace) trace = qs_trace_new("", n, durations, arrivals);
    g_assert_cmpfloat(round_trip(trace), <, 3.5);
}

/* Builds a file by the description in the docs, so that the layout cannot drift. */
static GBytes *by_hand(guint8 version, guint64 n_jobs, const guint8 *blocks, gsize size)
{
    guint8 file[4096] = {'Q', 'S', 'T', 'R', version, 1};
    for (guint i = 0; i < 8; i++)
        file[6 + i] = (guint8)(n_jobs >> (8 * i));
    g_autoptr(GZlibCompressor) zlib = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, 9);
    gsize read, written;
    g_assert_cmpint(g_converter_convert(G_CONVERTER(zlib), blocks, size, file + HEADER_SIZE,
                                        sizeof file - HEADER_SIZE, G_CONVERTER_INPUT_AT_END, &read,
                                        &written, NULL),
                    ==, G_CONVERTER_FINISHED);
    return g_bytes_new(file, HEADER_SIZE + written);
}

/* Durations of 25 and 300 hundredths, the second one bit less; arrivals at 0 and 7. */
static const guint8 two_jobs[] = {2, 2, 25, 44, 0, 1, 1, 0, 1, 0, 1, 0, 7, 0};

static void test_documented_layout(void)
{
    g_autoptr(GBytes) bytes = by_hand(1, 2, two_jobs, sizeof two_jobs);
    g_autoptr(QsTrace) trace = qs_trace_decode("", bytes, NULL);
    g_autoptr(QsTrace) want =
        qs_test_listed_jobs(2, (double[]){0.25, nextafter(3, 0)}, (double[]){0, 7});
    assert_same_jobs(trace, want);
}

/* Version 2: the format "haproxy", an assumed unit "s", servers "a" and "é", one balancer with no
 * name, and one instant request. Then the two jobs above with their visits, and that request. */
static const guint8 logged_jobs[] = {
    1,   1, 7,    'h',  'a',  'p',  'r', 'o',  'x',  'y', 1, 1,  1,  's', 1,    2, 1,
    'a', 2, 0xc3, 0xa9, 1,    1,    0,   1,    1,    2,   2, 25, 44, 0,   1,    1, 0,
    1,   0, 1,    0,    7,    0,    4,   0,    0,    0,   0, 0,  0,  0,   0x3f, /* delays of 0 and
                                                                                   0.5 */
    4,   0, 0,    0,    0,    0x80, 0,   0x3f, 0x40,         /* extras of 1 and 2 */
    2,   1, 0xff, 0,    0xff, 0,                             /* server 1 and none; balancer 0 */
    0,   0, 0,    0,    1,    3,    0,   0,    0,    0,   0, /* no time, at 3, on server 0 */
};

static GBytes *logged_by_hand(const guint8 *body)
{
    gsize size;
    guint8 *file = g_bytes_unref_to_data(by_hand(2, 2, body, sizeof logged_jobs), &size);
    file[5] = 31;
    return g_bytes_new_take(file, size);
}

static void assert_is_logged(const QsTrace *trace)
{
    const QsTraceLog *log = qs_trace_log(trace);
    const QsLoggedVisit visits[] = {{0, 1, 1, 0}, {0.5F, 2, QS_UNNAMED, 0}};
    g_assert_cmpstr(log->format, ==, "haproxy");
    g_assert_cmpstr(log->assumed_unit, ==, "s");
    g_assert_cmpstrv(log->servers, ((const char *[]){"a", "é", NULL}));
    g_assert_cmpstrv(log->balancers, ((const char *[]){"", NULL}));
    g_assert_true(log->has_totals && log->has_delays && log->whole_seconds);
    g_assert_cmpmem(qs_trace_jobs(trace)->visits, sizeof visits, visits, sizeof visits);
    g_assert_cmpfloat(qs_trace_durations(trace)[0], ==, 0.25);
    g_assert_cmpuint(qs_trace_instant_requests(trace)->count, ==, 1);
    g_assert_cmpfloat(qs_trace_instant_requests(trace)->arrivals[0], ==, 3);
}

static void test_logged_layout(void)
{
    g_autoptr(GBytes) bytes = logged_by_hand(logged_jobs);
    g_autoptr(QsTrace) trace = qs_trace_decode("", bytes, NULL);
    assert_is_logged(trace);
    g_autoptr(GBytes) again = qs_trace_encode(trace);
    g_autoptr(QsTrace) copy = qs_trace_decode("", again, NULL);
    assert_is_logged(copy);
}

/* Frees the bytes. */
static void assert_refused(GBytes *bytes, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_trace_decode("", bytes, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    g_assert_nonnull(strstr(error->message, cause));
    g_bytes_unref(bytes);
}

static void test_refusals(void)
{
    assert_refused(by_hand(3, 2, two_jobs, sizeof two_jobs), "newer version");
    assert_refused(by_hand(1, G_MAXUINT64, two_jobs, sizeof two_jobs), "limit");
    assert_refused(by_hand(1, QS_MAX_TRACE_JOBS, two_jobs, sizeof two_jobs), "damaged");
    assert_refused(by_hand(1, 0, two_jobs, sizeof two_jobs), "damaged");
    assert_refused(by_hand(1, 3, two_jobs, sizeof two_jobs), "damaged");

    const guint8 faults[][10] = {
        {0, 1, 1, 0, 0, 0, 1, 0, 7, 0},   /* a duration of 0 */
        {10, 1, 1, 1, 0, 0, 1, 0, 7, 0},  /* too many places */
        {0, 9, 1, 1, 0, 0, 1, 0, 7, 0},   /* words too wide */
        {0, 1, 1, 1, 0, 255, 0, 1, 2, 0}, /* arrivals out of order */
        {0, 1, 1, 1, 0, 255, 0, 1, 0, 1}, /* an arrival that is not a number */
    };
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++)
        assert_refused(by_hand(1, 2, faults[i], sizeof faults[i]), "damaged");

    /* A name that is not UTF-8, a negative delay, and a server that has no name. */
    const guint8 changes[][2] = {{20, 0xff}, {48, 0xbf}, {59, 2}};
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree guint8 *body = g_memdup2(logged_jobs, sizeof logged_jobs);
        body[changes[i][0]] = changes[i][1];
        assert_refused(logged_by_hand(body), "damaged");
    }

    const gsize padded_size = 1000000;
    g_autofree guint8 *padded = g_malloc0(padded_size);
    memcpy(padded, two_jobs, sizeof two_jobs);
    assert_refused(by_hand(1, 2, padded, padded_size), "damaged");
}

static void test_damage_is_noticed(void)
{
    g_autoptr(QsTrace) trace = qs_test_arriving_jobs("exp", 30, 1, 1);
    g_autoptr(GBytes) bytes = qs_trace_encode(trace);
    gsize size;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    for (gsize i = 0; i < size; i++) {
        assert_refused(g_bytes_new(data, i), "damaged");
        guint8 *changed = g_memdup2(data, size);
        changed[i] ^= 1;
        g_autoptr(GBytes) damaged = g_bytes_new_take(changed, size);
        g_autoptr(QsTrace) decoded = qs_trace_decode("", damaged, NULL);
        /* Deflate has padding bits, which may change without harm. */
        if (decoded)
            assert_same_jobs(decoded, trace);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/trace-encoding/lossless", test_lossless);
    g_test_add_func("/trace-encoding/decimals-are-compact", test_decimals_are_compact);
    g_test_add_func("/trace-encoding/documented-layout", test_documented_layout);
    g_test_add_func("/trace-encoding/logged-layout", test_logged_layout);
    g_test_add_func("/trace-encoding/refusals", test_refusals);
    g_test_add_func("/trace-encoding/damage-is-noticed", test_damage_is_noticed);
    return g_test_run();
}
