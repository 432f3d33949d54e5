// SPDX-License-Identifier: GPL-3.0-or-later
/* A size spec is refused with a reason, or gives a sound law whose spec parses back. */
#include "fuzz/fuzz.h"
#include "model/size.h"

#include <gsl/gsl_errno.h>
#include <math.h>

static void check_law(const QsSize *law)
{
    const double mean = qs_size_mean(law);
    g_assert_true(mean > 0 && isfinite(mean) && qs_size_scv(law) >= 0);

    double previous = 1;
    for (int power = -6; power <= 6; power += 3) {
        const double s = mean * pow(10, power);
        const double survival = qs_size_survival(law, s);
        g_assert_true(survival >= 0 && survival <= previous * (1 + 1e-9));
        g_assert_true(qs_size_tail(law, s) >= 0 && qs_size_tail2(law, s) >= 0);
        g_assert_true(qs_size_density(law, s) >= 0);
        previous = survival;
    }

    g_autofree char *spec = qs_size_to_spec(law);
    g_autoptr(QsSize) again = qs_size_parse(spec, NULL);
    g_assert_nonnull(again);
    g_assert_cmpfloat_with_epsilon(qs_size_mean(again) / mean, 1, 1e-3);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *spec = g_strndup((const char *)data, size);
    g_autoptr(GError) error = NULL;
    gsl_set_error_handler_off();
    g_autoptr(QsSize) law = qs_size_parse(spec ? spec : "", &error);
    if (law)
        check_law(law);
    else
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
    return 0;
}
