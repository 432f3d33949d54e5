// SPDX-License-Identifier: GPL-3.0-or-later
/* A backlog starts every server's job at once. If the sizes lie on or near a lattice, the servers
 * keep in step until they fall idle, and the queues follow a sawtooth. Cells that are too wide to
 * hold it all agree on a smooth curve, so their differences do not show this error.
 *
 * With φ the sizes' characteristic function, a sawtooth of frequency ω has the height
 * π/ω · |φ(ω)|ⁿ after n jobs. */
#include "solver/transient/history.h"
#include "solver/transient/methods.h"

#include <complex.h>
#include <math.h>

#define SAMPLES 64
#define LOWEST 2.0
#define HIGHEST 600.0
#define PHASE_STEP 0.2 /* between two frequencies, at one standard deviation */
#define RETURN 0.15    /* of its greatest distance from 1; cells hold a wave that fades faster */
#define WIDE_SCV 0.1   /* a family with a density and more than this has no lasting wave */
#define MAX_PEAKS 64

typedef struct {
    double height, decay;
} Peak;

/* The peaks of |φ| that no lower frequency outdoes. */
static GArray *find_peaks(const QsSize *size)
{
    double sizes[SAMPLES], mean = 0, variance = 0;
    for (int i = 0; i < SAMPLES; i++) {
        sizes[i] = qs_size_inverse_survival(size, (i + 0.5) / SAMPLES) / qs_size_mean(size);
        mean += sizes[i] / SAMPLES;
    }
    for (int i = 0; i < SAMPLES; i++)
        variance += (sizes[i] - mean) * (sizes[i] - mean) / SAMPLES;

    const double step = PHASE_STEP / sqrt(variance + 1), slack = variance * step * step / 8;
    double complex waves[SAMPLES], turns[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        waves[i] = cexp(I * LOWEST * sizes[i]) / SAMPLES;
        turns[i] = cexp(I * step * sizes[i]);
    }

    /* Only where φ comes back to 1 do the jobs' ends pile up. */
    GArray *peaks = g_array_new(FALSE, FALSE, sizeof(Peak));
    double best = 0, deepest = 0, last = 1, last_but_one = 1;
    for (int n = 0; n < (HIGHEST - LOWEST) / step && peaks->len < MAX_PEAKS; n++) {
        double complex sum = 0;
        for (int i = 0; i < SAMPLES; i++) {
            sum += waves[i];
            waves[i] *= turns[i];
        }
        const double near_one = creal(sum), decay = fmin(cabs(sum) + slack, 1);
        if (last > last_but_one && last >= near_one && 1 - last < RETURN * deepest &&
            decay > best) {
            const Peak peak = {G_PI / (LOWEST + (n - 2) * step), best = fmin(decay + 8 * slack, 1)};
            g_array_append_val(peaks, peak);
        }
        deepest = fmax(deepest, 1 - near_one);
        last_but_one = last;
        last = near_one;
    }
    return peaks;
}

/* The share of servers that may not have been idle yet: that of random routing, by the normal law's
 * bound. */
static double never_idle(const QsTransientPlan *plan, double time)
{
    const double load = plan->scenario.load, scv = qs_size_scv(plan->scenario.size);
    const double slack = fmax((1 - load) * time - plan->backlog, 0);
    return exp(-slack * slack / (2 * (load * (1 + scv) * time + plan->backlog * scv) + slack + 1));
}

double qs_transient_ripple(const QsTransientPlan *plan, const QsTransient *transient)
{
    const QsSize *size = plan->scenario.size;
    const QsPhaseType *phases = qs_size_phase_type(size);
    const gboolean smooth = qs_size_n_atoms(size) == 0 && qs_size_scv(size) > WIDE_SCV &&
                            (phases == NULL || (double)phases->n < 1 / WIDE_SCV);
    if (plan->backlog == 0 || smooth)
        return 0;

    g_autoptr(GArray) peaks = find_peaks(size);
    /* A finer lattice than the highest frequency shows has a unit below the least size. */
    const double finer = qs_size_n_atoms(size) > 0
                             ? fmin(G_PI / HIGHEST, qs_size_min(size) / qs_size_mean(size))
                             : 0;
    const double shortest = qs_size_inverse_survival(size, 1 - 1e-6);
    double worst = 0;
    for (gsize i = 0; i < plan->n_times; i++) {
        const double time = plan->times[i] / qs_size_mean(size);
        double height = finer;
        for (guint j = 0; j < peaks->len; j++) {
            const Peak *peak = &g_array_index(peaks, Peak, j);
            height = fmax(height, peak->height * pow(peak->decay, fmax(time - 1, 0)));
        }
        /* The jobs that end together are a share of the mean, or of the busy servers. */
        if (plan->times[i] * QS_HISTORY_REACH >= shortest)
            worst = fmax(worst, height * never_idle(plan, time) /
                                    fmax(transient->busy[i] - height / 2, transient->busy[i] / 2) /
                                    fmax(plan->backlog - time, 1));
    }
    return worst;
}
