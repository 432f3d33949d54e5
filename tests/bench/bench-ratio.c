// SPDX-License-Identifier: GPL-3.0-or-later
/* The ratio curve against the same methods in SciPy, and the tolerance curve against the ratio's.
 */
#include "model/init.h"
#include "solver/solve.h"
#include "solver/tolerance.h"
#include "support/bench.h"
#include "support/support.h"

#include <math.h>

#define SIZES "hyperexp:scv=20"
#define PROBES 2
#define REPEATS 9
#define FRAME_MS 16.7

typedef struct {
    const QsSize *size;
    gsize count;
    gboolean near_one; /* loads spread in −log(1 − load), which makes the overheads tiny */
    void (*point)(gsize index, gpointer curve);
    guint threads;
    double *values;
} Curve;

static double load_at(const Curve *curve, gsize index)
{
    const double position = ((double)index + 0.5) / (double)curve->count;
    return curve->near_one ? 1 - pow(1e-5, position) : position;
}

static void ratio_point(gsize index, gpointer data)
{
    const Curve *curve = data;
    const QsScenario scenario = qs_test_scenario(curve->size, load_at(curve, index), PROBES, 0);
    g_autoptr(QsSolution) sq = qs_solve_shortest_queue(&scenario, QS_DETAIL_MEANS, NULL, NULL);
    g_autoptr(QsSolution) ll = qs_solve_least_work(&scenario, QS_DETAIL_MEANS, NULL, NULL);
    g_assert(sq && ll);
    curve->values[index] = sq->mean_response / ll->mean_response;
}

static void tolerance_point(gsize index, gpointer data)
{
    const Curve *curve = data;
    const QsScenario scenario = qs_test_scenario(curve->size, load_at(curve, index), PROBES, 0);
    QsTolerance tolerance;
    if (!qs_tolerance(&scenario, QS_DETAIL_MEANS, NULL, &tolerance, NULL))
        g_assert_not_reached();
    curve->values[index] = tolerance.overhead;
}

static void draw(gpointer data)
{
    Curve *curve = data;
    qs_work_for_each(&(QsWork){.threads = curve->threads}, curve->count, curve->point, curve, NULL);
}

static double time_curve(Curve curve)
{
    g_autofree double *values = g_new(double, curve.count);
    curve.values = curve.values ? curve.values : values;
    return (curve.threads > 1 ? qs_bench_time : qs_bench_cost)(draw, &curve, REPEATS);
}

static void against_scipy(const QsSize *size)
{
    double ratios[200];
    const Curve curve = {size, G_N_ELEMENTS(ratios), FALSE, ratio_point, 1, ratios};
    g_autofree char *count = g_strdup_printf("%zu", curve.count);
    g_autoptr(GArray) baseline = qs_bench_script("/usr/bin/python3", "ratio-baseline.py", "20",
                                                 G_STRINGIFY(PROBES), count, NULL);
    const double *theirs = &g_array_index(baseline, double, 0);
    const double point = time_curve(curve) / (double)curve.count;

    g_assert(baseline->len == curve.count + 1);
    double distance = 0;
    for (gsize i = 0; i < curve.count; i++)
        distance = MAX(distance, fabs(ratios[i] / theirs[i + 1] - 1));
    qs_bench_note("ratio point, SciPy", 1e6 * theirs[0], "µs");
    qs_bench_note("ratio point", 1e6 * point, "µs");
    qs_bench_at_least("ratio point, speed over SciPy", theirs[0] / point, "×", 100);
    qs_bench_at_most("ratio curve, distance from SciPy's", 1e9 * distance, "parts in 1e9", 10);
}

static void curves(const QsSize *size, gboolean near_one)
{
    const char *axis = near_one ? "loads up to 0.99999" : "even loads";
    g_autofree char *frame = g_strdup_printf("200-point ratio curve, two threads, %s", axis);
    g_autofree char *cost = g_strdup_printf("tolerance curve over ratio curve, %s", axis);

    qs_bench_at_most(frame, 1e3 * time_curve((Curve){size, 200, near_one, ratio_point, 2, NULL}),
                     "ms", FRAME_MS);
    qs_bench_at_most(cost,
                     time_curve((Curve){size, 100, near_one, tolerance_point, 1, NULL}) /
                         time_curve((Curve){size, 100, near_one, ratio_point, 1, NULL}),
                     "×", 30);
}

int main(void)
{
    qs_init();
    g_autoptr(QsSize) size = qs_size_parse(SIZES, NULL);

    against_scipy(size);
    curves(size, FALSE);
    curves(size, TRUE);
    qs_bench_at_most("ratio curve, time at ten times the points",
                     time_curve((Curve){size, 1000, FALSE, ratio_point, 1, NULL}) /
                         time_curve((Curve){size, 100, FALSE, ratio_point, 1, NULL}),
                     "×", 12);
    return qs_bench_status();
}
