// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/examples.h"

#include "model/error.h"
#include "resources/examples-resource.h"
#include "study/project/file.h"

#include <glib/gi18n.h>

#define PAPER N_("Figures of Hellemans and Van Houdt")
#define SIMULATED N_("Simulations of Hellemans and Van Houdt")
#define REAL N_("Real Clusters")
#define OTHERS N_("More Examples")

static const QsExample examples[] = {
    {"figure-1", PAPER, N_("1: The gain from late binding, by d")},
    {"figure-2", PAPER, N_("2: Response times at load 0.95")},
    {"figure-3", PAPER, N_("3: The gain with variable jobs")},
    {"figure-4", PAPER, N_("4: The gain with steady jobs")},
    {"figure-5", PAPER, N_("5: The gain with a small overhead")},
    {"figure-6", PAPER, N_("6: The overhead that can be tolerated")},
    {"figure-7a", SIMULATED, N_("7a: Exponential jobs on 100 servers")},
    {"figure-7b", SIMULATED, N_("7b: Exponential jobs, by cluster size")},
    {"figure-7c", SIMULATED, N_("7c: Variable jobs on 100 servers")},
    {"figure-7d", SIMULATED, N_("7d: Variable jobs, by cluster size")},
    {"figure-8a", SIMULATED, N_("8a: Power-law jobs, by cluster size")},
    {"figure-8b", SIMULATED, N_("8b: Equal-sized jobs, by cluster size")},
    {"closed-form", OTHERS, N_("An approximation of SQ(d) against the exact answer")},
    {"fixed-point", OTHERS, N_("How the fixed-point iteration converges")},
    {"transient", OTHERS, N_("An empty and a backlogged cluster meet")},
    {"steal-or-share-exponential", OTHERS, N_("Steal or share, with exponential jobs")},
    {"steal-or-share-variable", OTHERS, N_("Steal or share, with variable jobs")},
    {"uniform-arrivals", OTHERS, N_("Routing with steadier arrivals than Poisson")},
    {"many-proxies", REAL, N_("Many proxies")},
    {"stale-counts", REAL, N_("Stale counts")},
};

const QsExample *qs_example_at(gsize index)
{
    return index < G_N_ELEMENTS(examples) ? &examples[index] : NULL;
}

QsProject *qs_example_load(const char *key, GError **error)
{
    g_autofree char *path = g_strconcat("/examples/", key, QS_PROJECT_EXTENSION, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(qs_examples_get_resource(), path,
                                                     G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    if (bytes)
        return qs_project_decode(bytes, error);
    return qs_refuse_null(error, _("There is no example called “%s”."), key);
}
