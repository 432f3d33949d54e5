// SPDX-License-Identifier: GPL-3.0-or-later
/* Slow requests come in clumps on a server, whichever balancer sent them, so the commonest lag
 * between two balancers' slow requests gives their clocks roughly. The likelihood does the rest. */
#include "recover/clocks.h"

#include "recover/capacity.h"
#include "recover/likelihood.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define ALIGNED_STAYS 30000
#define MAX_SLOW_STAYS 20000
#define SLOW 2.0      /* times the median duration */
#define LAG_BINS 4096 /* each as wide as the median duration */
#define PEAK_BINS 2   /* to either side */
#define AROUND_BINS 40
#define MIN_PEAK 5.0 /* standard deviations */
#define MAX_ROUNDS 4
#define MAX_MOVES 16

typedef struct {
    const QsClocks *clocks;
    double *shifts;
    QsStays *sample;
    QsLikelihood likelihood;
    QsCapacity capacity;
    double score;
} Alignment;

static gboolean is_slow(const QsClocks *clocks, const QsStay *stay, guint balancer)
{
    return stay->left - stay->reached > SLOW * clocks->median &&
           clocks->requests->visits[stay->job].balancer == balancer;
}

/* Of the reference's slow stays behind the balancer's, about `centre`. */
static void count_lags(const QsClocks *clocks, const QsStays *stays, guint reference,
                       guint balancer, double centre, double *bins)
{
    const double reach = clocks->median * LAG_BINS / 2;
    g_autofree double *times = g_new(double, stays->longest);
    gsize used = 0;
    for (gsize s = 0; s < stays->n_stretches && used < MAX_SLOW_STAYS; s++) {
        const QsStretch stretch = stays->stretches[s];
        gsize count = 0, first = 0;
        for (gsize i = 0; i < stretch.count; i++)
            if (is_slow(clocks, &stretch.stays[i], reference))
                times[count++] = stretch.stays[i].reached;
        for (gsize i = 0; i < stretch.count && used < MAX_SLOW_STAYS; i++) {
            if (!is_slow(clocks, &stretch.stays[i], balancer))
                continue;
            const double from = stretch.stays[i].reached + centre - reach;
            while (first < count && times[first] < from)
                first++;
            gsize k = first;
            for (; k < count && (times[k] - from) / clocks->median < LAG_BINS; k++)
                bins[(gsize)((times[k] - from) / clocks->median)]++;
            used += 1 + (k - first) / 1024;
        }
    }
}

/* In standard deviations above the bins around it. */
static double prominence(const double *bins, gsize bin)
{
    const double width = 2 * PEAK_BINS;
    const double peak = gsl_stats_mean(bins + bin - PEAK_BINS, 1, 2 * PEAK_BINS) * width;
    const double usual = gsl_stats_mean(bins + bin - AROUND_BINS, 1, 2 * AROUND_BINS) * width;
    return (peak - usual) / sqrt(usual + 1);
}

/* How much earlier than the reference's the balancer's log begins and ends, if both agree. */
static double lag_of_ends(const QsJobs *requests, guint reference, guint balancer)
{
    double first[2] = {NAN, NAN}, last[2] = {NAN, NAN};
    for (gsize i = 0; i < requests->count; i++) {
        const guint own = requests->visits[i].balancer;
        if (own != reference && own != balancer)
            continue;
        first[own == balancer] = fmin(first[own == balancer], requests->arrivals[i]);
        last[own == balancer] = requests->arrivals[i];
    }
    const double at_end = last[0] - last[1];
    return fabs(first[0] - first[1] - at_end) < fabs(at_end) / 10 ? at_end : 0;
}

static double rough_shift(const QsClocks *clocks, const QsStays *stays, guint reference,
                          guint balancer)
{
    const double ends = lag_of_ends(clocks->requests, reference, balancer);
    const double centres[] = {0, ends};
    const gsize n_centres = fabs(ends) > clocks->median * LAG_BINS / 4 ? 2 : 1;
    double shift = 0, best = MIN_PEAK;
    for (gsize i = 0; i < n_centres; i++) {
        double bins[LAG_BINS] = {0};
        count_lags(clocks, stays, reference, balancer, centres[i], bins);
        if (i == 0) /* a peak elsewhere must plainly beat clocks that agree */
            best = fmax(best, prominence(bins, LAG_BINS / 2) + MIN_PEAK / 2);
        for (gsize bin = AROUND_BINS; bin < LAG_BINS - AROUND_BINS; bin++) {
            const double height = prominence(bins, bin);
            if (height > best)
                shift = centres[i] + ((double)bin - LAG_BINS / 2.0) * clocks->median;
            best = fmax(best, height);
        }
    }
    return rint(shift / stays->step) * stays->step;
}

static void move_clock(Alignment *alignment, guint balancer, double by)
{
    for (gsize i = 0; i < alignment->sample->count; i++) {
        QsStay *stay = &alignment->sample->all[i];
        if (alignment->clocks->requests->visits[stay->job].balancer == balancer)
            qs_stay_move(stay, by, alignment->sample->step);
    }
    alignment->shifts[balancer] += by;
}

static gboolean keep_if_better(Alignment *alignment, guint balancer, double by)
{
    move_clock(alignment, balancer, by);
    qs_stays_order(alignment->sample);
    const double score = qs_likelihood_of(&alignment->likelihood, alignment->capacity);
    if (score <= alignment->score + QS_DECISIVE) {
        move_clock(alignment, balancer, -by);
        return FALSE;
    }
    alignment->score = score;
    return TRUE;
}

static gboolean refine(Alignment *alignment, guint balancer)
{
    const double step = alignment->sample->step;
    gboolean moved = FALSE;
    for (guint steps = (guint)(alignment->clocks->median / step); steps > 0;
         steps /= moved ? 2 : 4) {
        const double by = steps * step;
        for (int moves = 0; moves < MAX_MOVES; moves++, moved = TRUE)
            if (!keep_if_better(alignment, balancer, by) &&
                !keep_if_better(alignment, balancer, -by))
                break;
    }
    return moved;
}

static guint busiest(const QsJobs *requests, guint balancers)
{
    gsize counts[QS_MAX_ALIGNED_BALANCERS] = {0};
    for (gsize i = 0; i < requests->count; i++)
        if (requests->visits[i].balancer < balancers)
            counts[requests->visits[i].balancer]++;
    guint best = 0;
    for (guint i = 1; i < balancers; i++)
        best = counts[i] > counts[best] ? i : best;
    return best;
}

/* The middle clock is taken to be right. */
static void centre_shifts(double *shifts, guint balancers, double step)
{
    double sorted[QS_MAX_ALIGNED_BALANCERS];
    const double middle = gsl_stats_select(memcpy(sorted, shifts, balancers * sizeof(double)), 1,
                                           balancers, balancers / 2);
    for (guint i = 0; i < balancers; i++)
        shifts[i] = rint((shifts[i] - middle) / step) * step;
}

double qs_queue_evidence(const QsClocks *clocks, const QsStays *stays)
{
    g_autoptr(QsStays) sample = qs_stays_sample(stays, ALIGNED_STAYS);
    g_auto(QsLikelihood) likelihood = qs_likelihood_new(sample);
    const QsCapacity best = qs_find_capacity(sample, clocks->given, clocks->work).capacity;
    return qs_likelihood_of(&likelihood, best) -
           qs_likelihood_of(&likelihood, (QsCapacity){sample->peak, sample->peak});
}

void qs_align_roughly(const QsClocks *clocks, const QsStays *stays, double *shifts)
{
    const guint reference = busiest(clocks->requests, clocks->balancers);
    for (guint i = 0; i < clocks->balancers; i++)
        shifts[i] = i == reference || qs_work_cancelled(clocks->work, NULL)
                        ? 0
                        : rough_shift(clocks, stays, reference, i);
    centre_shifts(shifts, clocks->balancers, stays->step);
}

void qs_align_finely(const QsClocks *clocks, const QsStays *stays, double *shifts)
{
    g_autoptr(QsStays) sample = qs_stays_sample(stays, ALIGNED_STAYS);
    Alignment alignment = {clocks, shifts, sample, qs_likelihood_new(sample), .score = 0};
    memset(shifts, 0, clocks->balancers * sizeof *shifts);
    gboolean moved = TRUE;
    for (int round = 0; round < MAX_ROUNDS && moved; round++) {
        qs_stays_order(sample);
        alignment.capacity = qs_find_capacity(sample, clocks->given, clocks->work).capacity;
        alignment.score = qs_likelihood_of(&alignment.likelihood, alignment.capacity);
        moved = FALSE;
        for (guint i = clocks->balancers == 2; i < clocks->balancers; i++)
            moved |= !qs_work_cancelled(clocks->work, NULL) && refine(&alignment, i);
    }
    qs_likelihood_clear(&alignment.likelihood);
    centre_shifts(shifts, clocks->balancers, stays->step);
}
