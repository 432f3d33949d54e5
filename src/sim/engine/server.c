// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/server.h"

#include <stdlib.h>

G_STATIC_ASSERT((sizeof(QsQueuedJob) & (sizeof(QsQueuedJob) - 1)) == 0);

void qs_server_init(QsServer *server)
{
    *server = (QsServer){.next = QS_UNRANKED};
}

void qs_server_clear(QsServer *server)
{
    qs_ranking_clear(&server->ends);
    free(server->slots);
}

gboolean qs_server_add_slots(QsServer *server)
{
    const guint32 used = server->ends.capacity;
    /* Aligned, so that none spans two cache lines. */
    QsQueuedJob *slots = aligned_alloc(sizeof *slots, MAX(2 * used, 1) * sizeof *slots);
    if (!slots)
        return FALSE;
    if (used > 0)
        memcpy(slots, server->slots, used * sizeof *slots);
    free(server->slots);
    server->slots = slots;
    if (!qs_ranking_grow(&server->ends))
        return FALSE;
    for (guint32 slot = used; slot < server->ends.capacity; slot++)
        slots[slot].next = slot + 1;
    server->free_slot = used;
    return TRUE;
}
