// SPDX-License-Identifier: GPL-3.0-or-later
/* Rules that draw servers by weight, and take the one with the fewest jobs for its weight: SQ(d),
 * random routing, and nginx's `random` and `random two least_conn`. */
#include "sim/balancers/drawn.h"

guint32 qs_choose_fewest_drawn(gpointer state, const QsPick *pick)
{
    if (pick->d == 1)
        return pick->drawn[0];
    return qs_fewest_drawn(pick, pick->d, pick->engine->timetables.rows);
}

const QsDispatcher qs_fewest_drawn_dispatcher = {.chances = qs_chances_by_weight,
                                                 .choose = qs_choose_fewest_drawn};
const QsDispatcher qs_random_dispatcher = {
    .blind = TRUE, .chances = qs_chances_by_weight, .choose = qs_choose_fewest_drawn};
const QsDispatcher qs_nginx_random_two_dispatcher = {
    .distinct = TRUE, .chances = qs_chances_by_weight, .choose = qs_choose_fewest_drawn};
