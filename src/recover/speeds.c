// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/speeds.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The share of even clusters in which some server is called different. */
#define FALSE_ALARMS 0.002
#define MIN_DIFFERENCE 0.03  /* in the logarithm; less is not worth a setting */
#define SURE_DIFFERENCE 0.15 /* speeds are sure if a typical server this far off would be seen */

static double mean_of(QsLogMoments moments)
{
    return moments.sum / moments.count;
}

QsCertainty qs_find_speeds(const QsLogMoments *servers, guint count, double *speeds)
{
    g_autofree double *means = g_new(double, count);
    double squares = 0, jobs = 0;
    guint used = 0;
    for (guint i = 0; i < count; i++) {
        speeds[i] = 1;
        if (servers[i].count == 0)
            continue;
        means[used++] = mean_of(servers[i]);
        squares += servers[i].squares - servers[i].sum * mean_of(servers[i]);
        jobs += servers[i].count;
    }
    if (jobs <= used)
        return (QsCertainty){.sureness = QS_SURENESS_UNKNOWN};

    /* Of an even number, the faster of the middle two: halfway between two kinds is neither. */
    double usual = gsl_stats_select(means, 1, used, (used - 1) / 2), usual_jobs = jobs / used;
    const double margin = gsl_cdf_tdist_Qinv(FALSE_ALARMS / 2 / used, jobs - used) *
                          sqrt(fmax(squares, 0) / (jobs - used));
    /* The first round pools the servers like the median one, which the second compares with. */
    for (int round = 0; round < 2; round++) {
        QsLogMoments alike = {0};
        for (guint i = 0; i < count; i++) {
            const double lead = servers[i].count > 0 ? usual - mean_of(servers[i]) : 0;
            const double chance = margin * sqrt(1 / servers[i].count + 1 / usual_jobs);
            const gboolean differs = fabs(lead) > fmax(chance, MIN_DIFFERENCE);
            const double digit = pow(10, floor(lead / G_LN10) - 2);
            speeds[i] = differs ? rint(exp(lead) / digit) / (1 / digit) : 1;
            speeds[i] = CLAMP(speeds[i], QS_MIN_SPEED, QS_MAX_SPEED);
            alike.count += differs ? 0 : servers[i].count;
            alike.sum += differs ? 0 : servers[i].sum;
        }
        usual = mean_of(alike);
        usual_jobs = alike.count;
    }
    const gboolean is_sure = margin / sqrt(jobs / used) < SURE_DIFFERENCE;
    return (QsCertainty){.sureness = is_sure ? QS_SURENESS_SURE : QS_SURENESS_LIKELY};
}
