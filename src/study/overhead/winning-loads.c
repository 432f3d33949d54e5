// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/overhead/winning-loads.h"

#include "model/root.h"
#include "study/common/comparison.h"

#include <math.h>

#define MIN_LOAD 1e-9
#define LOAD_TOLERANCE 1e-6

typedef struct {
    QsScenario scenario;
    const QsWork *work;
} Contest;

/* The tolerated overhead less the real one, at a load. */
typedef struct {
    double load, margin;
} Sample;

static double advantage(double load, void *data)
{
    const Contest *contest = data;
    QsScenario scenario = contest->scenario;
    double values[QS_COMPARED_COUNT];
    scenario.load = load;
    if (!qs_compare(&scenario, QS_MEASURE_MEAN, values, NULL, contest->work, NULL))
        return NAN;
    return values[QS_COMPARED_RATIO] - 1;
}

static double crossing(Contest *contest, Sample left, Sample right, gboolean exact)
{
    const double root = exact ? qs_root(advantage, contest, fmax(left.load, MIN_LOAD), right.load,
                                        LOAD_TOLERANCE * (1 - left.load))
                              : NAN;
    if (!isnan(root))
        return root;
    return left.load + (right.load - left.load) * left.margin / (left.margin - right.margin);
}

GArray *qs_winning_loads(const QsScenario *scenario, const QsSweep *tolerances, gsize line,
                         gboolean exact, const QsWork *work)
{
    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(QsRange));
    if (scenario->d < 2)
        return ranges;
    if (scenario->overhead == 0)
        return g_array_append_vals(ranges, &(QsRange){0, 1}, 1);

    /* Any overhead loses on an idle cluster, and again before the cluster turns unstable. */
    const Sample last = {fmin(qs_scenario_unstable_load(scenario), nextafter(1, 0)),
                         -scenario->overhead};
    Contest contest = {*scenario, work};
    Sample previous = {0, -scenario->overhead};
    QsRange range = {0, 0};

    for (gsize i = 0; previous.load < last.load; i++) {
        Sample next = last;
        if (i < tolerances->length && tolerances->x[i] < last.load)
            next = (Sample){tolerances->x[i],
                            qs_sweep_values(tolerances, line, i)[QS_TOLERATED_OVERHEAD] -
                                scenario->overhead};
        if (isnan(next.margin))
            continue;
        if (previous.margin <= 0 && next.margin > 0)
            range.min = crossing(&contest, previous, next, exact);
        if (previous.margin > 0 && next.margin <= 0) {
            range.max = crossing(&contest, previous, next, exact);
            g_array_append_val(ranges, range);
        }
        previous = next;
    }
    return ranges;
}
