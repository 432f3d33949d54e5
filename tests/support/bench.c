// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/bench.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

static guint misses;

static double clock_time(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

double qs_bench_processor_time(void)
{
    struct rusage children;
    getrusage(RUSAGE_CHILDREN, &children);
    return (double)clock() / CLOCKS_PER_SEC +
           (double)(children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           (double)(children.ru_utime.tv_usec + children.ru_stime.tv_usec) / G_USEC_PER_SEC;
}

static double least_time(double (*now)(void), void (*work)(gpointer data), gpointer data,
                         guint repeats)
{
    double least = INFINITY;
    for (guint i = 0; i < repeats; i++) {
        const double start = now();
        work(data);
        least = fmin(least, now() - start);
    }
    return least;
}

double qs_bench_time(void (*work)(gpointer data), gpointer data, guint repeats)
{
    return least_time(clock_time, work, data, repeats);
}

double qs_bench_cost(void (*work)(gpointer data), gpointer data, guint repeats)
{
    return least_time(qs_bench_processor_time, work, data, repeats);
}

double qs_bench_peak_bytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

GArray *qs_bench_script(const char *interpreter, const char *script, ...)
{
    g_autofree char *path = g_build_filename(g_getenv("G_TEST_SRCDIR"), "bench", script, NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, interpreter, path, NULL);
    va_list arguments;
    va_start(arguments, script);
    for (const char *word; (word = va_arg(arguments, const char *));)
        g_strv_builder_add(builder, word);
    va_end(arguments);

    g_auto(GStrv) command = g_strv_builder_end(builder);
    g_autofree char *out = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, NULL, &status,
                      &error) ||
        !g_spawn_check_wait_status(status, &error))
        g_error("The baseline %s failed: %s", script, error->message);

    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(double));
    for (char *at = out, *end = NULL;; at = end) {
        const double number = g_ascii_strtod(at, &end);
        if (end == at)
            return numbers;
        g_array_append_val(numbers, number);
    }
}

static void print_result(const char *what, double value, const char *unit, const char *verdict)
{
    g_print("%-66s %9.4g %-6s%s\n", what, value, unit, verdict);
}

static void print_against(const char *what, double value, const char *unit, const char *bound,
                          double target, gboolean met)
{
    g_autofree char *verdict =
        g_strdup_printf(" target %s %g: %s", bound, target, met ? "met" : "MISSED");
    print_result(what, value, unit, verdict);
    misses += !met;
}

void qs_bench_at_least(const char *what, double value, const char *unit, double target)
{
    print_against(what, value, unit, "at least", target, value >= target);
}

void qs_bench_at_most(const char *what, double value, const char *unit, double target)
{
    print_against(what, value, unit, "at most", target, value <= target);
}

void qs_bench_note(const char *what, double value, const char *unit)
{
    print_result(what, value, unit, "");
}

int qs_bench_status(void)
{
    if (misses > 0)
        g_printerr("Targets missed: %u\n", misses);
    return misses > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
