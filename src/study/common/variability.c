// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/variability.h"

#include "model/root.h"
#include "model/size-family.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

static gboolean is(const QsSize *size, const char *key)
{
    const QsSizeFamily *family = qs_size_family(size);
    return family && strcmp(family->key, key) == 0;
}

static QsSize *member(const char *key, double first, double second, const QsSize *like,
                      GError **error)
{
    gsize index = 0;
    while (strcmp(qs_size_family_at(index)->key, key) != 0)
        index++;
    return qs_size_new(qs_size_family_at(index), (const double[]){first, second},
                       qs_size_mean(like), error);
}

static double weibull_excess(double shape, void *scv)
{
    return gsl_sf_lngamma(1 + 2 / shape) - 2 * gsl_sf_lngamma(1 + 1 / shape) -
           log1p(*(double *)scv);
}

gboolean qs_size_varies_within_family(const QsSize *size)
{
    return is(size, "lognormal") || is(size, "weibull") || is(size, "pareto");
}

QsSize *qs_size_with_scv(const QsSize *size, double scv, GError **error)
{
    if (scv == 0)
        return member("det", 0, 0, size, error);
    if (is(size, "lognormal"))
        return member("lognormal", scv, 0, size, error);
    if (is(size, "weibull"))
        return member("weibull", qs_root(weibull_excess, &scv, 1e-2, 1e4, 1e-12), 0, size, error);
    if (is(size, "pareto"))
        return member("pareto", 1 + sqrt(1 + 1 / scv), 0, size, error);
    if (scv > 1)
        return member("hyperexp", scv, is(size, "hyperexp") ? qs_size_parameter(size, 1) : 0.5,
                      size, error);
    const double phases = round(1 / scv);
    return member(phases == 1 ? "exp" : "erlang", phases, 0, size, error);
}
