// SPDX-License-Identifier: GPL-3.0-or-later
/* Columns of numbers in a zlib stream, as docs/trace-encoding.md describes them. */
#pragma once

#include <gio/gio.h>

#define QS_PACKED_BLOCK 8192 /* the most values in a column */

/* A value is a whole number of decimal ticks, and a correction to the bits that those give. */
typedef struct {
    guint64 ticks[QS_PACKED_BLOCK], corrections[QS_PACKED_BLOCK];
    guint8 planes[QS_PACKED_BLOCK * sizeof(guint64)];
} QsPackingRoom;

typedef struct {
    GOutputStream *stream; /* it ends in memory, so writing cannot fail */
    QsPackingRoom *room;
} QsPacker;

void qs_pack_bytes(const QsPacker *packer, gconstpointer bytes, gsize count);
void qs_pack_words(const QsPacker *packer, const guint64 *words, gsize count);
void qs_pack_values(const QsPacker *packer, const double *values, gsize count, gboolean rising);

/* Inflates only as many bytes as are asked for, so memory follows the header's job count. */
typedef struct {
    GConverter *zlib;
    const guint8 *input;
    gsize left;
    gboolean finished;
    QsPackingRoom *room;
} QsUnpacker;

/* Each is FALSE if the stream is short or damaged. */
gboolean qs_unpack_bytes(QsUnpacker *reader, gpointer bytes, gsize count);
gboolean qs_unpack_words(QsUnpacker *reader, guint64 *words, gsize count);
gboolean qs_unpack_values(QsUnpacker *reader, double *values, gsize count, gboolean rising);
gboolean qs_unpack_end(QsUnpacker *reader);
