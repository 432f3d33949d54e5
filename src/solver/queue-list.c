// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/queue-list.h"

#include <glib/gi18n.h>

#define NEGLIGIBLE 1e-20

gboolean qs_queue_list_add(QsSolution *solution, double value)
{
    if (!solution->queue_ccdf)
        solution->queue_ccdf = g_array_new(FALSE, FALSE, sizeof(double));

    GArray *list = solution->queue_ccdf;
    if (list->len == QS_MAX_QUEUE_LIST) {
        solution->queue_cut = TRUE;
        return FALSE;
    }
    g_array_append_val(list, value);
    return list->len < 2 || value > NEGLIGIBLE * g_array_index(list, double, 0);
}

void qs_queue_list_add_geometric(QsSolution *solution, double value, double ratio)
{
    while (qs_queue_list_add(solution, value))
        value *= ratio;
}

char *qs_queue_list_warning(const QsSolution *solution)
{
    if (!solution->queue_cut)
        return NULL;
    return g_strdup_printf(
        _("The queue-length distribution is listed up to %u jobs only. The means "
          "include the longer queues."),
        solution->queue_ccdf->len);
}
