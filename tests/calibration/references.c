// SPDX-License-Identifier: GPL-3.0-or-later
#include "calibration/references.h"

#include "solver/migration/migration.h"
#include "study/common/metric.h"

#include <gsl/gsl_pow_int.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define STEPS_PER_SIZE 64
#define NEGLIGIBLE 1e-12
#define CLUSTERS 20

typedef struct {
    const QsScenario *scenario;
    gssize steps;  /* in a unit of time */
    GArray *waits; /* P(wait > s) at each step */
} Lattice;

/* At a step, from its right or its left. */
static double wait_ccdf(const Lattice *lattice, gssize step, gboolean left)
{
    if (step < 0 || (step == 0 && left))
        return 1;
    return step < lattice->waits->len ? g_array_index(lattice->waits, double, step) : 0;
}

static double response_ccdf(const Lattice *lattice, gssize step, gboolean left)
{
    double sum = 0, probability;
    for (gsize i = 0; i < qs_size_n_atoms(lattice->scenario->size); i++) {
        const gssize size = lround(qs_size_atom(lattice->scenario->size, i, &probability));
        sum += probability * wait_ccdf(lattice, step - size * lattice->steps, left);
    }
    return sum;
}

/* The workload crosses each level as often downwards as upwards, so its ccdf F has the slope
 * −λ(P(response > s) − P(wait > s)), where P(wait > s) = F^d. This is the trapezoid rule. */
static void integrate(Lattice *lattice)
{
    const QsScenario *scenario = lattice->scenario;
    const double half = scenario->load / qs_size_mean(scenario->size) / (double)lattice->steps / 2;
    double workload = scenario->load, wait = gsl_pow_uint(workload, scenario->d);
    const double first = wait;
    for (gssize step = 0; wait > 100 * NEGLIGIBLE * first && workload > 0; step++) {
        g_array_append_val(lattice->waits, wait);
        const double known = workload - half * (response_ccdf(lattice, step, FALSE) - wait +
                                                response_ccdf(lattice, step + 1, TRUE));
        for (int i = 0; i < 6; i++) {
            workload = known + half * wait;
            wait = gsl_pow_uint(workload, scenario->d);
        }
    }
}

static double lattice_quantile(const Lattice *lattice, double probability,
                               double (*ccdf)(const Lattice *, gssize, gboolean))
{
    gssize step = 0;
    while (ccdf(lattice, step, FALSE) > probability * (1 + NEGLIGIBLE))
        step++;
    const double from = ccdf(lattice, step - 1, FALSE), to = ccdf(lattice, step, TRUE);
    return ((double)step - (to < probability ? (probability - to) / (from - to) : 0)) /
           (double)lattice->steps;
}

/* Some job waits longer than any given time, so a response outlasts the sizes that just this share
 * of the jobs exceeds. */
static double past_flat(const QsSize *size, double probability, double time)
{
    for (gsize i = 1; i < qs_size_n_atoms(size); i++)
        if (qs_size_survival(size, qs_size_atom(size, i - 1, NULL)) >= probability)
            time = fmax(time, qs_size_atom(size, i, NULL));
    return time;
}

static QsLatticeAnswer solve_lattice(const QsScenario *scenario, gssize steps)
{
    g_autoptr(GArray) waits = g_array_new(FALSE, FALSE, sizeof(double));
    Lattice lattice = {scenario, steps, waits};
    integrate(&lattice);
    QsLatticeAnswer answer = {.mean_response = {qs_size_mean(scenario->size), 0}};
    for (gssize step = 0; step < waits->len; step++)
        answer.mean_response.value +=
            wait_ccdf(&lattice, step, FALSE) / (step > 0 ? 1 : 2) / (double)steps;
    for (gsize i = 0; i < G_N_ELEMENTS(answer.wait); i++) {
        const double probability = qs_metric_probability(qs_usual_percentiles[i]);
        answer.wait[i].value = lattice_quantile(&lattice, probability, wait_ccdf);
        answer.response[i].value = past_flat(
            scenario->size, probability, lattice_quantile(&lattice, probability, response_ccdf));
    }
    return answer;
}

/* A quantile's error varies with its place in a step, so two can agree by chance. */
static void set_margin(QsEstimate *fine, QsEstimate coarse)
{
    fine->margin = fabs(fine->value - coarse.value) + 1e-7 * fine->value;
}

QsLatticeAnswer qs_reference_lattice(const QsScenario *scenario)
{
    const gssize steps =
        STEPS_PER_SIZE * lround(ceil(MAX(scenario->d, 4) / qs_size_mean(scenario->size)));
    const QsLatticeAnswer coarse = solve_lattice(scenario, steps);
    QsLatticeAnswer fine = solve_lattice(scenario, 4 * steps);
    set_margin(&fine.mean_response, coarse.mean_response);
    for (gsize i = 0; i < G_N_ELEMENTS(fine.wait); i++) {
        set_margin(&fine.wait[i], coarse.wait[i]);
        set_margin(&fine.response[i], coarse.response[i]);
    }
    return fine;
}

/* Lets the shares of servers with at least k jobs flow until they stand still. */
QsEstimate qs_reference_workers(double load, guint d, guint workers)
{
    const guint levels = workers + (d > 1 ? 20 : (guint)(log(NEGLIGIBLE) / log(load)));
    const double arrivals = load * workers;
    g_autofree double *shares = g_new0(double, levels + 2);
    shares[0] = 1;
    for (double change = 1; change > 1e-15;) {
        change = 0;
        for (guint k = 1; k <= levels; k++) {
            const double flow =
                arrivals * (gsl_pow_uint(shares[k - 1], d) - gsl_pow_uint(shares[k], d)) -
                MIN(k, workers) * (shares[k] - shares[k + 1]);
            const double step = flow / (arrivals * d + workers);
            shares[k] += step;
            change = fmax(change, fabs(step));
        }
    }
    const double response = gsl_stats_mean(shares + 1, 1, levels) * levels / arrivals;
    return (QsEstimate){response, 1e-9 * response};
}

/* When the server's jobs end, in order. Those that have ended are dropped. */
static double burden(GArray *ends, double now, gboolean by_work)
{
    while (ends->len > 0 && g_array_index(ends, double, 0) <= now)
        g_array_remove_index(ends, 0);
    return by_work && ends->len > 0 ? g_array_index(ends, double, ends->len - 1) - now : ends->len;
}

/* Whichever of two servers probes, the oldest waiting job moves from one if the other is idle. */
static void migrate(GPtrArray *servers, QsRandom *random, double now)
{
    guint32 pair[2];
    qs_random_below(random, servers->len, pair, 2);
    GArray *from = servers->pdata[pair[0]], *to = servers->pdata[pair[1]];
    if (burden(from, now, FALSE) < 2 || burden(to, now, FALSE) > 0)
        return;
    const double size = g_array_index(from, double, 1) - g_array_index(from, double, 0);
    const double end = now + size;
    g_array_append_val(to, end);
    g_array_remove_index(from, 1);
    for (guint job = 1; job < from->len; job++)
        g_array_index(from, double, job) -= size;
}

static void follow_cluster(const QsScenario *scenario, gboolean by_work, double time,
                           GPtrArray *servers, QsRandom *random)
{
    double attempts = 0;
    if (scenario->migration.kind != QS_MIGRATION_NONE)
        g_assert_true(qs_migration_attempt_rate(scenario, &attempts, NULL, NULL));
    const double gap = qs_size_mean(scenario->size) / (scenario->load + attempts) / servers->len;
    for (double now = 0;;) {
        double draw, size;
        qs_random_exponential(random, &draw, 1);
        if ((now += draw * gap) > time)
            return;
        qs_random_uniform(random, &draw, 1);
        if (draw * (scenario->load + attempts) < attempts) {
            migrate(servers, random, now);
            continue;
        }
        guint32 probed[QS_MAX_PROBES];
        qs_random_below(random, servers->len, probed, scenario->d);
        GArray *best = servers->pdata[probed[0]];
        for (guint k = 1; k < scenario->d; k++)
            if (burden(servers->pdata[probed[k]], now, by_work) < burden(best, now, by_work))
                best = servers->pdata[probed[k]];
        qs_size_sample(scenario->size, random, &size, 1);
        const double end = now + burden(best, now, TRUE) + size;
        g_array_append_val(best, end);
    }
}

static QsEstimate over_clusters(const double *values)
{
    return (QsEstimate){gsl_stats_mean(values, 1, CLUSTERS),
                        5 * gsl_stats_sd(values, 1, CLUSTERS) / sqrt(CLUSTERS)};
}

void qs_reference_transient(const QsScenario *scenario, gboolean by_work, double time,
                            guint servers, QsEstimate *busy, QsEstimate *mean)
{
    double busy_shares[CLUSTERS] = {0}, means[CLUSTERS] = {0};
    g_autoptr(GPtrArray) queues = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    while (queues->len < servers)
        g_ptr_array_add(queues, g_array_new(FALSE, FALSE, sizeof(double)));
    for (guint cluster = 0; cluster < CLUSTERS; cluster++) {
        QsRandom random;
        qs_random_init(&random, 1, cluster);
        follow_cluster(scenario, by_work, time, queues, &random);
        for (guint server = 0; server < servers; server++) {
            const double left = burden(queues->pdata[server], time, by_work);
            busy_shares[cluster] += left > 0 ? 1.0 / servers : 0;
            means[cluster] += left / servers;
            g_array_set_size(queues->pdata[server], 0);
        }
    }
    *busy = over_clusters(busy_shares);
    *mean = over_clusters(means);
}
