#include "solver/queue-list.h"

#include <glib/gi18n.h>

#define NEGLIGIBLE 1e-20

gboolean qs_queue_list_add(QsSolution *solution, double value)
{
    if (!solution->queue_ccdf)
        solution->queue_ccdf = g_array_new(FALSE, FALSE, sizeof(double));

    GArray *list = solution->queue_ccdf;
    if (list->len == QS_MAX_QUEUE_LIST) {
        qs_solution_warn(solution,
                         _("The queue-length distribution is listed up to %d jobs only. The means "
                           "include the longer queues."),
                         QS_MAX_QUEUE_LIST);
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
