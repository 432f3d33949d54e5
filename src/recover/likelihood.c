// SPDX-License-Identifier: GPL-3.0-or-later
/* A model turns the times of leaving into sizes, one for one. If sizes are independent draws from
 * some law, the density of the log is that of the sizes, times each job's rate of service as it
 * left. The law is a histogram of the sizes' logarithms, each server's about their own mean. Jobs
 * that leave without a worker do so at a constant rate, which a wrong model pays for. */
#include "recover/likelihood.h"

#include "model/random.h"

#include <math.h>

/* With exponential sizes, giving up is just like being served: this settles it for being served. */
#define UNSERVED_COST 1.0
#define BINS 2048
#define MIN_BIN_WIDTH 0.01
#define MIN_JOBS_FOR_MEAN 30 /* a shorter stretch is taken about the mean of those before it */

static double spread_of_logs(const QsStays *stays)
{
    double sum = 0, squares = 0;
    for (gsize i = 0; i < stays->count; i++) {
        const double value = log(stays->all[i].left - stays->all[i].reached + stays->step);
        sum += value;
        squares += value * value;
    }
    const double n = (double)stays->count;
    return sqrt(fmax(squares / n - sum * sum / (n * n), 0));
}

QsLikelihood qs_likelihood_new(const QsStays *stays)
{
    QsLikelihood likelihood = {
        stays, qs_service_new(stays), g_new(float, stays->longest), g_new(float, stays->longest),
        fmax(4 * spread_of_logs(stays) / cbrt((double)stays->count), MIN_BIN_WIDTH)};
    /* Without it, a model that leaves sizes on the stamps' lattice would seem the sharper. */
    QsRandom random;
    qs_random_init(&random, 1, 0);
    qs_random_uniform(&random, likelihood.service.alone, stays->longest);
    for (gsize i = 0; i < stays->longest; i++)
        likelihood.dither[i] = (float)(likelihood.service.alone[i] - 0.5);
    return likelihood;
}

void qs_likelihood_clear(QsLikelihood *likelihood)
{
    qs_service_clear(&likelihood->service);
    g_free(likelihood->dither);
    g_free(likelihood->logs);
}

/* Of the jobs that were served; returns how many, and adds to the sums. */
static gsize take_logs(QsLikelihood *likelihood, gsize count, double *of_sizes, double *of_rates)
{
    const double *alone = likelihood->service.alone, per_step = 1 / likelihood->stays->step;
    const float *rates = likelihood->service.rates;
    gsize served = 0;
    for (gsize i = 0; i < count; i++) {
        if (alone[i] < 0)
            continue;
        const float steps =
            (float)MIN(alone[i] * per_step, 1e30) + rates[i] * likelihood->dither[i];
        *of_sizes += likelihood->logs[served++] = logf(fabsf(steps) + 1);
        *of_rates += rates[i] < 1 ? logf(rates[i]) : 0;
    }
    return served;
}

/* Each value is shared between two bins, so that the result changes smoothly with the sizes. */
static void add_to_bins(const QsLikelihood *likelihood, gsize count, double centre, double *bins)
{
    const double scale = 1 / likelihood->bin_width;
    for (gsize i = 0; i < count; i++) {
        const double place =
            CLAMP((likelihood->logs[i] - centre) * scale + BINS / 2.0, 0, BINS - 2);
        const int bin = (int)place;
        bins[bin] += 1 - (place - bin);
        bins[bin + 1] += place - bin;
    }
}

double qs_likelihood_of(QsLikelihood *likelihood, QsCapacity capacity)
{
    const QsStays *stays = likelihood->stays;
    QsService *service = &likelihood->service;
    double bins[BINS] = {0}, total = 0, served = 0, sum_of_logs = 0, waiting = 0;
    for (gsize i = 0; i < stays->n_stretches; i++) {
        const QsStretch stretch = stays->stretches[i];
        qs_service_find(service, stretch, capacity, QS_SLACK_STEPS * stays->step, 0);
        double sum = 0;
        const gsize count = take_logs(likelihood, stretch.count, &sum, &total);
        served += (double)count;
        sum_of_logs += sum;
        add_to_bins(likelihood, count,
                    count >= MIN_JOBS_FOR_MEAN ? sum / (double)count : sum_of_logs / served, bins);
        total -= log1p(capacity.workers) * (double)service->swaps;
        waiting += service->waiting / stays->step;
    }
    for (gsize bin = 0; bin < BINS; bin++)
        if (bins[bin] > 0)
            total += bins[bin] * log(bins[bin] / (served * likelihood->bin_width));
    const double unserved = (double)stays->count - served;
    if (unserved > 0)
        total += unserved * (log(unserved / (waiting + unserved)) - 1 - UNSERVED_COST);
    return total - sum_of_logs;
}
