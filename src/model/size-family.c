// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "model/law.h"

#include <glib/gi18n.h>
#include <math.h>

static const QsLaw *const laws[] = {
    &qs_exponential_law,      &qs_deterministic_law, &qs_uniform_law, &qs_erlang_law,
    &qs_hyperexponential_law, &qs_lognormal_law,     &qs_weibull_law, &qs_pareto_law,
    &qs_bounded_pareto_law,   &qs_phase_type_law,
};

const QsSizeFamily *qs_size_family_at(gsize index)
{
    return index < G_N_ELEMENTS(laws) ? &laws[index]->family : NULL;
}

gboolean qs_size_check_mean(double mean, GError **error)
{
    if (mean >= QS_MIN_MEAN && mean <= QS_MAX_MEAN)
        return TRUE;
    return qs_refuse(error, _("The mean job size must be above 0 (from %g to %g), not %g."),
                     QS_MIN_MEAN, QS_MAX_MEAN, mean);
}

static gboolean check_parameter(const QsSizeFamily *family, gsize index, double value,
                                GError **error)
{
    const QsSizeParameter *parameter = &family->parameters[index];
    if (!(value >= parameter->min && value <= parameter->max))
        return qs_refuse(error, _("For “%s” job sizes, %s must be from %g to %g, not %g."),
                         family->key, parameter->key, parameter->min, parameter->max, value);
    if (parameter->whole && value != floor(value))
        return qs_refuse(error, _("For “%s” job sizes, %s must be a whole number, not %g."),
                         family->key, parameter->key, value);
    return TRUE;
}

QsSize *qs_size_new(const QsSizeFamily *family, const double *parameters, double mean,
                    GError **error)
{
    const QsLaw *law = (const QsLaw *)family; /* a family is the first member of its law */
    if (law == &qs_phase_type_law)
        return qs_refuse_null(error, _("Phase-type job sizes need both alpha and matrix."));
    for (gsize i = 0; i < family->n_parameters; i++) {
        if (!check_parameter(family, i, parameters[i], error))
            return NULL;
    }
    if (!qs_size_check_mean(mean, error))
        return NULL;

    QsShape *shape = qs_shape_new(law);
    for (gsize i = 0; i < family->n_parameters; i++)
        shape->parameters[i] = parameters[i];
    if (law->init)
        law->init(shape);
    g_autoptr(QsSize) unscaled = qs_size_from_shape(shape);
    return qs_size_with_mean(unscaled, mean);
}

const QsSizeFamily *qs_size_family(const QsSize *size)
{
    const QsShape *shape = qs_size_shape(size);
    return shape && shape->law->family.key ? &shape->law->family : NULL;
}

double qs_size_parameter(const QsSize *size, gsize index)
{
    return qs_size_shape(size)->parameters[index];
}

char *qs_size_describe(const QsSize *size)
{
    const QsShape *shape = qs_size_shape(size);
    if (!shape)
        return g_strdup(_("Sizes with overhead"));

    const QsSizeFamily *family = &shape->law->family;
    GString *text = g_string_new(_(family->label));
    for (gsize i = 0; i < family->n_parameters; i++) {
        const QsSizeParameter *parameter = &family->parameters[i];
        if (parameter->optional && shape->parameters[i] == parameter->initial)
            continue;
        const char *symbol = strcmp(parameter->key, "scv") == 0 ? _("SCV") : parameter->key;
        g_string_append_printf(text, ", %s = %.4g", symbol, shape->parameters[i]);
    }
    return g_string_free(text, FALSE);
}
