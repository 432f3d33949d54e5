// SPDX-License-Identifier: GPL-3.0-or-later
/* A column's position is evidence only in a table of plain numbers, or of times and one column that
 * can be a duration. In any other the user is asked. */
#include "trace/import/plan/plan.h"

static int next_with_times(const QsTable *table, int after)
{
    for (guint i = after + 1; i < table->width; i++)
        if (qs_profile_has_times(&table->profiles[i]))
            return (int)i;
    return -1;
}

static gboolean has_words(const QsTable *table)
{
    for (guint i = 0; i < table->width; i++)
        if (table->profiles[i].kind == QS_KIND_TEXT)
            return TRUE;
    return FALSE;
}

static gboolean is_evident(const QsPlan *plan, int arrival, int duration)
{
    const QsTable *table = plan->table;
    const QsProfile *first = &table->profiles[arrival], *second = &table->profiles[duration];
    if (first->kind != QS_KIND_NUMBER)
        return duration == qs_plan_sole_candidate(plan);
    /* A made-up trace may well have jobs that all take 200. */
    if (!qs_profile_is_absolute(first) && second->least == second->most && table->width <= 3)
        return TRUE;
    const gboolean mostly_statuses =
        table->width > 3 && !second->has_fraction && second->typical == 200 && second->most < 600 &&
        (second->least >= 200 || second->least == 101 || second->least == 0);
    return !mostly_statuses && qs_could_be_duration(table, (guint)duration);
}

void qs_plan_roles_by_position(QsPlan *plan)
{
    const QsTable *table = plan->table;
    const QsProfile *profiles = table->profiles;
    int first = next_with_times(table, -1), second = next_with_times(table, first);
    /* Once the user has named the duration, only the arrival is left to tell. */
    if (has_words(table) && qs_plan_is_open(plan, QS_ROLE_DURATION))
        return;
    if (first < 0 || qs_plan_has(plan, QS_ROLE_START) || qs_plan_has(plan, QS_ROLE_END))
        return;
    if (second >= 0 && next_with_times(table, second) >= 0 &&
        ((qs_profile_is_days(&profiles[first]) && profiles[second].kind == QS_KIND_CLOCK) ||
         (profiles[first].counts_up && profiles[first].least <= 1 &&
          (qs_profile_is_absolute(&profiles[second]) ||
           (profiles[second].never_decreases && profiles[first].values >= QS_MIN_COUNTER_ROWS))))) {
        first = second; /* past a date that goes with a time of day, or past an index */
        second = next_with_times(table, first);
    }

    const gboolean absolute = qs_profile_is_absolute(&profiles[first]);
    if (second < 0) {
        if (!qs_profile_is_clock(&profiles[first]) &&
            !(profiles[first].are_statuses && profiles[first].least < profiles[first].most))
            qs_plan_offer(plan, QS_ROLE_DURATION, first);
    } else if (absolute && qs_profile_is_absolute(&profiles[second]) &&
               qs_plan_is_open(plan, QS_ROLE_DURATION)) {
        const int third = next_with_times(table, second);
        const gboolean three = third >= 0 && qs_profile_is_absolute(&profiles[third]);
        qs_plan_offer(plan, QS_ROLE_ARRIVAL, three ? first : -1);
        qs_plan_offer(plan, QS_ROLE_START, three ? second : first);
        qs_plan_offer(plan, QS_ROLE_END, three ? third : second);
    } else if (absolute || profiles[first].never_decreases ||
               plan->columns[QS_ROLE_ARRIVAL] == first) {
        if (qs_profile_is_absolute(&profiles[second]) && !absolute) {
            qs_plan_offer(plan, QS_ROLE_ARRIVAL, second);
            qs_plan_offer(plan, QS_ROLE_DURATION, qs_plan_sole_candidate(plan));
            return;
        }
        qs_plan_offer(plan, QS_ROLE_ARRIVAL, first);
        if (is_evident(plan, first, second))
            qs_plan_offer(plan, QS_ROLE_DURATION, second);
    }
}
