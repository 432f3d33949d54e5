// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/packing.h"

#include "model/number.h"

#include <math.h>
#include <string.h>

#define MAX_PLACES 9
#define NO_TICKS 255
#define PLACES_SAMPLE 64

static const double powers_of_ten[MAX_PLACES + 1] = {1,   1e1, 1e2, 1e3, 1e4,
                                                     1e5, 1e6, 1e7, 1e8, 1e9};

static double from_bits(guint64 bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Maps 0, −1, 1, −2, … to 0, 1, 2, 3, …, so that small differences have few bytes. */
static guint64 zigzag(guint64 difference)
{
    return (difference << 1) ^ (0 - (difference >> 63));
}

static guint64 unzigzag(guint64 word)
{
    return (word >> 1) ^ (0 - (word & 1));
}

static guint64 to_ticks(double value, guint places)
{
    const double ticks = rint(value * powers_of_ten[places]);
    return ticks >= 0 && ticks < 0x1p53 ? (guint64)ticks : 0;
}

static guint64 bits_of_ticks(guint64 ticks, guint places)
{
    return qs_bits_of((double)ticks / powers_of_ten[places]);
}

/* The fewest decimal places that come within a few bits of a sample of the values. */
static guint choose_places(const double *values, gsize count)
{
    const gsize stride = MAX(count / PLACES_SAMPLE, 1);
    for (guint places = 0; places <= MAX_PLACES; places++) {
        gsize i = 0;
        while (i < count && zigzag(qs_bits_of(values[i]) -
                                   bits_of_ticks(to_ticks(values[i], places), places)) < 16)
            i += stride;
        if (i >= count)
            return places;
    }
    return NO_TICKS;
}

void qs_pack_bytes(const QsPacker *packer, gconstpointer bytes, gsize count)
{
    g_output_stream_write_all(packer->stream, bytes, count, NULL, NULL, NULL);
}

/* Like bytes lie together, where they compress best; planes of leading zeros are left out. */
void qs_pack_words(const QsPacker *packer, const guint64 *words, gsize count)
{
    guint8 *planes = packer->room->planes;
    guint64 used = 0;
    for (gsize i = 0; i < count; i++)
        used |= words[i];
    guint8 width = 0;
    for (; used != 0; used >>= 8)
        width++;
    for (guint plane = 0; plane < width; plane++)
        for (gsize i = 0; i < count; i++)
            planes[plane * count + i] = (guint8)(words[i] >> (8 * plane));
    qs_pack_bytes(packer, &width, 1);
    qs_pack_bytes(packer, planes, width * count);
}

void qs_pack_values(const QsPacker *packer, const double *values, gsize count, gboolean rising)
{
    QsPackingRoom *room = packer->room;
    const guint8 places = (guint8)choose_places(values, count);
    guint64 previous = 0;
    for (gsize i = 0; i < count; i++) {
        const guint64 bits = qs_bits_of(values[i]);
        const guint64 ticks = places == NO_TICKS ? bits : to_ticks(values[i], places);
        room->ticks[i] = ticks - previous;
        room->corrections[i] = places == NO_TICKS ? 0 : zigzag(bits - bits_of_ticks(ticks, places));
        previous = rising ? ticks : 0;
    }
    qs_pack_bytes(packer, &places, 1);
    qs_pack_words(packer, room->ticks, count);
    qs_pack_words(packer, room->corrections, count);
}

/* How many bytes came: fewer than were asked for at the end, or at a fault. */
static gsize inflate_some(QsUnpacker *reader, guint8 *bytes, gsize count)
{
    gsize total = 0;
    while (total < count && !reader->finished) {
        gsize read = 0, written = 0;
        const GConverterResult result = g_converter_convert(
            reader->zlib, reader->input, MIN(reader->left, G_MAXINT32), bytes + total,
            count - total, G_CONVERTER_NO_FLAGS, &read, &written, NULL);
        if (result == G_CONVERTER_ERROR)
            break;
        reader->input += read;
        reader->left -= read;
        reader->finished = result == G_CONVERTER_FINISHED;
        total += written;
    }
    return total;
}

gboolean qs_unpack_bytes(QsUnpacker *reader, gpointer bytes, gsize count)
{
    return inflate_some(reader, bytes, count) == count;
}

/* Reaching the end is what makes zlib compare its checksum. */
gboolean qs_unpack_end(QsUnpacker *reader)
{
    guint8 extra;
    return inflate_some(reader, &extra, 1) == 0 && reader->finished && reader->left == 0;
}

gboolean qs_unpack_words(QsUnpacker *reader, guint64 *words, gsize count)
{
    guint8 *planes = reader->room->planes;
    guint8 width;
    if (!qs_unpack_bytes(reader, &width, 1) || width > sizeof(guint64) ||
        !qs_unpack_bytes(reader, planes, width * count))
        return FALSE;
    memset(words, 0, count * sizeof(guint64));
    for (guint plane = 0; plane < width; plane++)
        for (gsize i = 0; i < count; i++)
            words[i] |= (guint64)planes[plane * count + i] << (8 * plane);
    return TRUE;
}

gboolean qs_unpack_values(QsUnpacker *reader, double *values, gsize count, gboolean rising)
{
    QsPackingRoom *room = reader->room;
    guint8 places;
    if (!qs_unpack_bytes(reader, &places, 1) || (places > MAX_PLACES && places != NO_TICKS) ||
        !qs_unpack_words(reader, room->ticks, count) ||
        !qs_unpack_words(reader, room->corrections, count))
        return FALSE;

    guint64 previous = 0;
    for (gsize i = 0; i < count; i++) {
        const guint64 ticks = previous + room->ticks[i];
        const guint64 bits = places == NO_TICKS ? ticks : bits_of_ticks(ticks, places);
        values[i] = from_bits(bits + unzigzag(room->corrections[i]));
        previous = rising ? ticks : 0;
    }
    return TRUE;
}
