// SPDX-License-Identifier: GPL-3.0-or-later
/* Numbers the distinct texts that it is given, from 0. It looks a cell up where it lies, for every
 * key and server name of a log; GHashTable would call back twice each time. */
#pragma once

#include "trace/import/cells/cell.h"

typedef struct {
    char *text;     /* with a zero after it */
    guint64 ending; /* its last bytes, which are all that most texts have */
    guint length, tag;
} QsIndexEntry;

/* All zeros is an empty one. */
typedef struct {
    QsIndexEntry *entries;
    guint count;
    guint *slots; /* an entry's place plus 1; there are `mask` + 1 */
    guint mask;
} QsIndex;

void qs_index_clear(QsIndex *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsIndex, qs_index_clear)

/* Equal texts with different tags are distinct. Each returns the place, or −1: if the text is not
 * there, or if it would be one more than `most`. */
int qs_index_find(const QsIndex *index, QsCell text, guint tag);
int qs_index_add(QsIndex *index, QsCell text, guint tag, guint most);

static inline QsCell qs_index_text(const QsIndex *index, guint place)
{
    const QsIndexEntry *entry = &index->entries[place];
    return (QsCell){entry->text, entry->text + entry->length};
}
