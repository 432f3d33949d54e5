// SPDX-License-Identifier: GPL-3.0-or-later
#include "calibration/cases.h"

const char *qs_pick_law(GRand *random, QsLaws laws)
{
    static const char *const specs[][8] = {
        [QS_LAWS_LATTICE] = {"1x1", "1x1 1x2", "9x1 1x30", "99x1 1x200", "1x1 99x20", "999x1 1x100",
                             "90x1 9x10 1x100", "5x2 3x3 1x5 1x8"},
        [QS_LAWS_PHASE_TYPE] = {"exp", "exp:mean=0.02", "erlang:k=2", "erlang:k=10",
                                "hyperexp:scv=4", "hyperexp:scv=20", "hyperexp:scv=50,f=0.9",
                                "ph:alpha=0.9 0.1 0,matrix=-4 3 0;0 -0.3 0.2;1 0 -2"},
        [QS_LAWS_HEAVY] = {"uniform", "lognormal:scv=2", "lognormal:scv=10", "weibull:shape=0.5",
                           "weibull:shape=3", "pareto:shape=2.5", "pareto:shape=4",
                           "bounded-pareto:shape=1.1,range=1000"},
    };
    return specs[laws][g_rand_int_range(random, 0, G_N_ELEMENTS(specs[laws]))];
}

QsSize *qs_case_size(const char *law)
{
    if (!g_ascii_isdigit(*law))
        return qs_size_parse(law, NULL);
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    for (char *rest = (char *)law; *rest;) {
        guint64 count = g_ascii_strtoull(rest, &rest, 10);
        const double size = g_ascii_strtod(rest + 1, &rest);
        while (count-- > 0)
            g_array_append_val(sizes, size);
    }
    return qs_size_new_empirical(&g_array_index(sizes, double, 0), sizes->len);
}

double qs_pick_budget(GRand *random, double load)
{
    return qs_pick(random, 0.05, 0.5, 0.9, 0.99, 1.5) * load * load / (1 - load);
}

char *qs_case_describe(const char *policy, const char *law, const QsScenario *scenario)
{
    return g_strdup_printf("%s, %s, load %g, d %u, %u servers, rate %g, limit %u", policy, law,
                           scenario->load, scenario->d, scenario->servers,
                           scenario->migration.probe_rate, scenario->migration.probe_limit);
}

guint qs_case_count(guint brief, guint thorough)
{
    return g_test_thorough() ? thorough : brief;
}
