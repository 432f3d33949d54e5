// SPDX-License-Identifier: GPL-3.0-or-later
/* The closed form of Li, Lui and Wang (A Matrix-Analytic Solution for Randomized Load Balancing
 * Models with Phase-Type Service Times), for mean size 1 and load ρ. With ω = α(−A)⁻¹ and θ = Σ
 * ωᵢ^d,
 *
 *     u₁ = ρ,   uₖ₊₁ = ρθuₖ^d,   E[response] = θρ^d (ω − α)(−A)⁻¹1 + 1 + θ Σ uₖ^d.
 *
 * Their equations take d-th powers phase by phase, which is SQ(d) only for exponential sizes. */
#include "solver/methods.h"

#include "solver/phase-type/law.h"
#include "solver/queue-list.h"
#include "solver/solve.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsMethod method = {"llw-approximation", N_("approximation of Li, Lui and Wang")};

static double mean_wait(const QsPhLaw *law, double theta, double load, guint d)
{
    if (d == 1)
        return load * (law->mean_residual + load / (1 - load));

    double power = pow(load, d);
    double sum = power * law->mean_residual;
    while (power > 1e-18 * sum) {
        power = pow(load * theta * power, d);
        sum += power;
    }
    return theta * sum;
}

QsSolution *qs_sq_llw(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                      GError **error)
{
    if (!qs_scenario_check(scenario, QS_FEATURE_PHASES, error) || qs_work_cancelled(work, error))
        return NULL;

    /* An approximation's honest error is its distance from the exact answer. */
    g_autoptr(QsSolution) exact = qs_sq_phase_type(scenario, QS_DETAIL_MEANS, work, error);
    if (!exact)
        return NULL;

    const guint d = scenario->d;
    const double load = scenario->load;
    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    double theta = 0;
    for (gsize i = 0; i < law->n; i++)
        theta += pow(law->occupancy[i], d);
    theta = MIN(theta, 1);

    QsSolution *solution = qs_solution_new(&method);
    qs_solution_set_mean_wait(solution, scenario,
                              qs_size_mean(scenario->size) * mean_wait(law, theta, load, d));
    solution->error_estimate =
        fabs(solution->mean_response / exact->mean_response - 1) + exact->error_estimate;
    qs_solution_warn(solution,
                     _("The closed form of Li, Lui and Wang is an approximation of SQ(d), "
                       "exact only for exponential job sizes."));

    double at_least = load;
    while (detail != QS_DETAIL_MEANS && qs_queue_list_add(solution, at_least))
        at_least = load * theta * pow(at_least, d);
    return solution;
}
