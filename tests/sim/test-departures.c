// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/random.h"
#include "sim/departures.h"
#include "support/support.h"

#define SERVERS 40000

/* Every server departs several times, with ties if the times are rounded, and then all drain. */
static void test_order(gconstpointer rounded)
{
    QsRandom random;
    qs_random_init(&random, 1, 0);
    QsDepartures departures = {0};
    g_assert_true(qs_departures_reserve(&departures, SERVERS));
    g_autofree double *due = g_new(double, SERVERS);
    double now = 0;

    for (guint32 step = 0; step < 6 * SERVERS; step++) {
        guint32 server = step;
        if (step >= SERVERS) {
            g_assert_cmpfloat(qs_departures_next_time(&departures), >=, now);
            now = qs_departures_next_time(&departures);
            server = qs_departures_take(&departures);
            g_assert_cmpfloat(due[server], ==, now);
            due[server] = NAN;
        }
        if (step < 5 * SERVERS) {
            double size;
            qs_random_exponential(&random, &size, 1);
            due[server] = now + (rounded ? floor(size) : size * size);
            qs_departures_add(&departures, due[server], server);
        }
    }
    g_assert_true(isinf(qs_departures_next_time(&departures)));
    qs_departures_clear(&departures);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_data_func("/departures/order", NULL, test_order);
    g_test_add_data_func("/departures/ties", "rounded", test_order);
    return g_test_run();
}
