// SPDX-License-Identifier: GPL-3.0-or-later
/* With a = d/(d−1), the series is Σ zⁿ/(n+a) ÷ (d−1), and that sum is ₂F₁(1, a; a+1; z)/a. Near
 * z = 1 GSL's ₂F₁ can be wrong, by a factor of 10¹⁴ at d = 50 and z = 0.999, so there we use
 *
 *     Σ zⁿ/(n+a) = Σₖ (a)ₖ/k! · (ψ(k+1) − ψ(k+a) − ln(1−z)) · (1−z)ᵏ. */
#include "solver/exponential-forms.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_hyperg.h>
#include <gsl/gsl_sf_psi.h>
#include <math.h>

#define NEAR_ONE 0.7
#define NEGLIGIBLE 1e-18
#define LARGE_EXPONENT 500

typedef struct {
    double gap;  /* 1 − z */
    double rate; /* d − 1 */
    double scale, power;
} Form;

static double sum_near_one(double gap, double a)
{
    double sum = 0;
    double factor = 1;
    double bracket = -M_EULER - gsl_sf_psi(a) - log(gap);
    for (int k = 0; factor > NEGLIGIBLE; k++) {
        sum += factor * bracket;
        bracket += 1.0 / (k + 1) - 1 / (k + a);
        factor *= gap * (k + a) / (k + 1);
    }
    return sum;
}

double qs_exponential_series(double log_z, guint d)
{
    const double gap = -expm1(log_z);
    if (d == 1)
        return 1 / gap;

    const double z = exp(log_z);
    const double a = d / (d - 1.0);
    return (z < NEAR_ONE ? gsl_sf_hyperg_2F1(1, a, a + 1, z) / a : sum_near_one(gap, a)) / (d - 1);
}

/* ln(z + (1−z)·exp((d−1)s)) ÷ (d−1), without overflow. */
static double exponent(const Form *form, double s)
{
    if (form->rate == 0)
        return form->gap * s;
    if (form->rate * s > LARGE_EXPONENT)
        return s + log(form->gap) / form->rate;
    return log1p(form->gap * expm1(form->rate * s)) / form->rate;
}

static double form_ccdf(gconstpointer data, double s)
{
    const Form *form = data;
    return form->scale * exp(-form->power * exponent(form, s));
}

static double form_density(gconstpointer data, double s)
{
    const Form *form = data;
    const double hazard = form->gap / (form->gap + (1 - form->gap) * exp(-form->rate * s));
    return form->power * hazard * form_ccdf(form, s);
}

QsDistribution *qs_exponential_distribution(double log_z, guint d, double scale, double power,
                                            double unit)
{
    static const QsDistributionKind kind = {form_ccdf, form_density, g_free};
    Form *form = g_new(Form, 1);
    *form = (Form){-expm1(log_z), d - 1.0, scale, power};
    return qs_distribution_new(&kind, form, unit);
}
