// SPDX-License-Identifier: GPL-3.0-or-later
/* A balancer that involves no chance gives the same times on every replay, yet another day's log
 * would give others. So the jobs are dealt into B batches, and a mean or a ratio θ has the margin
 * of the block jackknife: t·√((B − 1)/B · Σ(θ₋ᵢ − θ̄)²), where θ₋ᵢ leaves out batch i.
 *
 * A log that happens to lack a bad burst gives both a low figure and a small spread. So a margin is
 * widened in step with its own relative error, by factors that the calibration test checks.
 *
 * A batch is one block of consecutive jobs. In a long log it is several, dealt in turn, or else the
 * day's peak would lie in one batch and pass for noise. Blocks grow as the root of the jobs. */
#include "study/balancers/times.h"

#include "model/number.h"
#include "sim/histogram.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define BIN_WIDTH 0x1p-10 /* at most, relative */
#define TAIL_DECADES 4
#define MAX_CHANCE 0.01
#define JOBS_FOR_ONE_DEAL 25000.0
/* With fewer jobs beyond a percentile, the sample cannot compare it; or tell how far off it is. */
#define MIN_JOBS_BEYOND 5
#define MIN_JOBS_FOR_MARGIN 20
#define WIDER_SHARE 3

struct QsTimesTally {
    const double *arrivals, *originals;
    double sample; /* the jobs, less any copies */
    double unit, blocks_per_job, slices_per_second;
    double batch_jobs[QS_TIME_BATCHES], batch_sums[QS_TIME_BATCHES];
    double slice_jobs[QS_TIME_SLICES], slice_sums[QS_TIME_SLICES];
    guint32 groups[QS_TIME_BATCHES][QS_BIN_GROUPS];
    guint32 bins[QS_BINS];
};

double qs_tail_share(gsize point)
{
    const double position = (double)point / (QS_TAIL_POINTS - 1);
    return pow(10, -TAIL_DECADES * position * position);
}

QsTimesTally *qs_times_tally_new(QsTimedJobs jobs)
{
    const double span = jobs.arrivals[jobs.n_jobs - 1] - jobs.arrivals[0];
    QsTimesTally *tally = g_new0(QsTimesTally, 1);
    tally->arrivals = jobs.arrivals;
    tally->originals = jobs.originals;
    tally->sample = (double)(jobs.originals ? jobs.n_originals : jobs.n_jobs);
    tally->unit = jobs.typical_time;
    const double deals = jobs.steady ? 1 : fmax(floor(sqrt(tally->sample / JOBS_FOR_ONE_DEAL)), 1);
    tally->blocks_per_job = deals * QS_TIME_BATCHES / tally->sample;
    tally->slices_per_second = isnormal(span) ? QS_TIME_SLICES / span : 0;
    return tally;
}

void qs_times_tally_add(QsTimesTally *tally, gsize job, double response)
{
    const double original = tally->originals ? tally->originals[job] : (double)job;
    const gsize batch = (gsize)(original * tally->blocks_per_job) % QS_TIME_BATCHES;
    const double place = (tally->arrivals[job] - tally->arrivals[0]) * tally->slices_per_second;
    const gsize slice = MIN((gsize)place, QS_TIME_SLICES - 1);
    const gsize bin = qs_bin_of(response / tally->unit);
    tally->batch_jobs[batch]++;
    tally->batch_sums[batch] += response;
    tally->slice_jobs[slice]++;
    tally->slice_sums[slice] += response;
    tally->groups[batch][bin / QS_BINS_PER_GROUP]++;
    tally->bins[bin]++;
}

/* Reads percentiles from counts that are `width` bins wide, from the longest times down. */
typedef struct {
    const guint32 *counts;
    gsize width, place;
    double jobs, above; /* in all, and from `place` on */
} Reader;

/* The shares must rise from one call to the next. */
static double time_exceeded_by(Reader *reader, double share)
{
    const double wanted = (share + QS_SHARE_ROUNDING) * reader->jobs;
    while (reader->place > 1 && reader->above + reader->counts[reader->place - 1] <= wanted &&
           reader->above + reader->counts[reader->place - 1] < reader->jobs)
        reader->above += reader->counts[--reader->place];
    const double low = qs_bin_lower_edge((reader->place - 1) * reader->width);
    const double high = qs_bin_lower_edge(reader->place * reader->width);
    return high - (high - low) * (wanted - reader->above) / reader->counts[reader->place - 1];
}

static double sum_of(const double *batches)
{
    return gsl_stats_mean(batches, 1, QS_TIME_BATCHES) * QS_TIME_BATCHES;
}

static void leave_out(const QsTimesTally *tally, gsize left_out, QsTimes *times)
{
    guint32 groups[QS_BIN_GROUPS] = {0};
    for (gsize batch = 0; batch < QS_TIME_BATCHES; batch++)
        for (gsize group = 0; batch != left_out && group < QS_BIN_GROUPS; group++)
            groups[group] += tally->groups[batch][group];

    const double jobs = round(sum_of(tally->batch_jobs)) - tally->batch_jobs[left_out];
    Reader reader = {groups, QS_BINS_PER_GROUP, QS_BIN_GROUPS, jobs, 0};
    for (QsMetric metric = QS_METRIC_P999; metric > QS_METRIC_MEAN; metric--) {
        const double share = qs_metric_probability(metric);
        times->statistics[metric].without[left_out] =
            share * tally->sample < MIN_JOBS_BEYOND
                ? NAN
                : tally->unit * time_exceeded_by(&reader, share);
    }
    times->statistics[QS_METRIC_MEAN].without[left_out] =
        tally->sample < QS_TIME_BATCHES
            ? NAN
            : (sum_of(tally->batch_sums) - tally->batch_sums[left_out]) / jobs;
}

static void single_out(const QsTimesTally *tally, gsize batch, QsTimes *times)
{
    const double jobs = tally->batch_jobs[batch];
    Reader reader = {tally->groups[batch], QS_BINS_PER_GROUP, QS_BIN_GROUPS, jobs, 0};
    for (QsMetric metric = QS_METRIC_P999; metric > QS_METRIC_MEAN; metric--)
        times->statistics[metric].within[batch] =
            tally->unit * time_exceeded_by(&reader, qs_metric_probability(metric));
    times->statistics[QS_METRIC_MEAN].within[batch] = tally->batch_sums[batch] / jobs;
}

static double student(void)
{
    return qs_margin_factor(QS_TIME_BATCHES - 1);
}

static double jackknife_margin(const QsStatistic *statistic)
{
    return student() * sqrt(gsl_stats_tss(statistic->without, 1, QS_TIME_BATCHES) *
                            (QS_TIME_BATCHES - 1) / QS_TIME_BATCHES);
}

static double mean_margin(const QsStatistic *mean)
{
    const double margin = jackknife_margin(mean);
    return margin > 0 ? margin * (1 + margin / mean->value) : margin;
}

static double time_at(const QsTimesTally *tally, double share)
{
    Reader reader = {tally->bins, 1, QS_BINS, round(sum_of(tally->batch_jobs)), 0};
    return tally->unit * time_exceeded_by(&reader, fmin(share, 1));
}

/* The relative standard error of the share of the jobs that lie beyond its percentile. */
static double share_error(const QsTimesTally *tally, double share)
{
    double beyond[QS_TIME_BATCHES] = {0};
    double missing = share * sum_of(tally->batch_jobs);
    for (gsize group = QS_BIN_GROUPS; group-- > 0 && missing > 0;) {
        double jobs = 0;
        for (gsize batch = 0; batch < QS_TIME_BATCHES; batch++)
            jobs += tally->groups[batch][group];
        for (gsize batch = 0; jobs > 0 && batch < QS_TIME_BATCHES; batch++)
            beyond[batch] +=
                tally->groups[batch][group] * fmin(missing / jobs, 1) / tally->batch_jobs[batch];
        missing -= jobs;
    }
    return gsl_stats_sd(beyond, 1, QS_TIME_BATCHES) / sqrt(QS_TIME_BATCHES) / share;
}

/* The share's own interval, carried through the inverse as Woodruff does; the longer side counts. A
 * wider share, which holds more bursts, checks the error, since that falls as the root of a share.
 */
static double percentile_margin(const QsTimesTally *tally, double share)
{
    if (share * tally->sample < MIN_JOBS_FOR_MARGIN)
        return NAN;
    const double wider = fmin(WIDER_SHARE * share, 0.5);
    const double error =
        fmax(share_error(tally, share), share_error(tally, wider) * sqrt(wider / share));
    const double factor = exp(student() * error), time = time_at(tally, share);
    const double side =
        fmax(time_at(tally, share / factor) - time, time - time_at(tally, share * factor));
    return side * (1 + error) + time * BIN_WIDTH;
}

QsTimes qs_times_tally_read(const QsTimesTally *tally)
{
    const double jobs = round(sum_of(tally->batch_jobs));
    QsTimes times;
    Reader reader = {tally->bins, 1, QS_BINS, jobs, 0};
    for (QsMetric metric = QS_METRIC_P999; metric > QS_METRIC_MEAN; metric--)
        times.statistics[metric].value =
            tally->unit * time_exceeded_by(&reader, qs_metric_probability(metric));
    times.statistics[QS_METRIC_MEAN].value = sum_of(tally->batch_sums) / jobs;
    for (gsize batch = 0; batch < QS_TIME_BATCHES; batch++) {
        leave_out(tally, batch, &times);
        single_out(tally, batch, &times);
    }

    times.statistics[QS_METRIC_MEAN].margin = mean_margin(&times.statistics[QS_METRIC_MEAN]);
    for (QsMetric metric = QS_METRIC_P999; metric > QS_METRIC_MEAN; metric--)
        times.statistics[metric].margin = percentile_margin(tally, qs_metric_probability(metric));

    reader = (Reader){tally->bins, 1, QS_BINS, jobs, 0};
    for (gsize point = QS_TAIL_POINTS; point-- > 0;)
        times.tail[point] = qs_tail_share(point) * tally->sample < MIN_JOBS_BEYOND
                                ? NAN
                                : tally->unit * time_exceeded_by(&reader, qs_tail_share(point));
    for (gsize slice = 0; slice < QS_TIME_SLICES; slice++)
        times.slices[slice] = tally->slice_sums[slice] / tally->slice_jobs[slice];
    return times;
}

QsEstimate qs_statistic_estimate(const QsStatistic *statistic)
{
    return (QsEstimate){statistic->value, statistic->margin};
}

QsEstimate qs_statistic_log_ratio(const QsStatistic *a, const QsStatistic *b)
{
    QsStatistic ratio = {.value = log(a->value / b->value)};
    for (gsize batch = 0; batch < QS_TIME_BATCHES; batch++)
        ratio.without[batch] = log(a->without[batch] / b->without[batch]);
    return (QsEstimate){ratio.value, jackknife_margin(&ratio)};
}

/* Fisher's test: of all the ways to flip the differences' signs, the share whose sum is as great.
 * Unlike Student's, it loses nothing to one huge difference among many smaller ones. */
static double chance_of_sum(const double *differences)
{
    guint as_great = 0;
    for (guint flips = 0; flips < 1U << QS_TIME_BATCHES; flips++) {
        double flipped = 0;
        for (guint batch = 0; batch < QS_TIME_BATCHES; batch++)
            flipped += flips >> batch & 1 ? differences[batch] : 0;
        as_great += !(flipped > 0);
    }
    return ldexp(as_great, -QS_TIME_BATCHES);
}

/* A few bursts can make the whole's ratio very uncertain, though every batch has it above 1. */
gboolean qs_statistic_exceeds(const QsStatistic *a, const QsStatistic *b)
{
    const QsEstimate whole = qs_statistic_log_ratio(a, b);
    double logs[QS_TIME_BATCHES];
    for (gsize batch = 0; batch < QS_TIME_BATCHES; batch++)
        logs[batch] = log(a->within[batch] / b->within[batch]);
    return whole.value > whole.margin ||
           (whole.value > 0 && !isnan(whole.margin) && chance_of_sum(logs) < MAX_CHANCE);
}
