// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/laws/phase-count.h"

#include "model/law.h"

#include <float.h>
#include <gsl/gsl_interp.h>

#define MAX_PRODUCTS 2e8
#define MAX_COUNT 1000000

/* Returns the chance that the job goes on. */
static double step(const QsPhaseType *law, double rate, double *state)
{
    const gsize n = law->n;
    double next[QS_MAX_PHASES] = {0}, going = 0;
    for (gsize i = 0; i < n; i++)
        for (gsize j = 0; state[i] > DBL_EPSILON * DBL_EPSILON && j < n; j++)
            next[j] += state[i] * (law->matrix[i * n + j] + (i == j ? rate : 0));
    for (gsize j = 0; j < n; j++)
        going += state[j] = next[j] / rate;
    return going;
}

gboolean qs_phase_count_init(QsPhaseCount *count, const QsPhaseType *law, double fastest_rate)
{
    const double most = MIN(MAX_PRODUCTS / (double)(law->n * law->n), MAX_COUNT);
    g_autoptr(GArray) ended = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(double)), 1);
    double state[QS_MAX_PHASES];
    memcpy(state, law->alpha, law->n * sizeof *state);
    for (double chance = 0; chance < 1;) {
        if (ended->len > most)
            return FALSE;
        chance = 1 - step(law, fastest_rate, state);
        g_array_append_val(ended, chance);
    }
    for (gsize i = 0; i <= QS_PHASE_COUNT_GUIDES; i++)
        count->guides[i] = (guint32)gsl_interp_bsearch(
            &g_array_index(ended, double, 0), (double)i / QS_PHASE_COUNT_GUIDES, 0, ended->len - 1);
    count->rate = fastest_rate;
    count->ended = g_steal_pointer(&ended);
    return TRUE;
}

void qs_phase_count_clear(QsPhaseCount *count)
{
    g_clear_pointer(&count->ended, g_array_unref);
}

void qs_phase_count_sample(const QsPhaseCount *count, QsRandom *random, double *out, gsize n)
{
    const double *ended = &g_array_index(count->ended, double, 0);
    qs_random_uniform(random, out, n);
    for (gsize i = 0; i < n; i++) {
        const guint32 *guide =
            count->guides + MIN((gsize)(out[i] * QS_PHASE_COUNT_GUIDES), QS_PHASE_COUNT_GUIDES - 1);
        out[i] = (double)gsl_interp_bsearch(ended, out[i], guide[0], guide[1] + 1) + 1;
    }
    qs_sample_gamma(random, out, n);
    for (gsize i = 0; i < n; i++)
        out[i] /= count->rate;
}
