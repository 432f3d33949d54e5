// SPDX-License-Identifier: GPL-3.0-or-later
/* A trace's jobs as bytes. Project files hold these, so the layout, which docs/trace-encoding.md
 * describes, must stay readable for ever. */
#include "trace/trace.h"

#include "model/error.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAGIC "QSTR"
#define VERSION 1
#define HEADER_SIZE 14
#define HAS_ARRIVALS 1
#define BLOCK 8192
#define MAX_PLACES 9
#define NO_TICKS 255
#define PLACES_SAMPLE 64
/* Higher levels take several times as long, for a few per cent. */
#define COMPRESSION_LEVEL 3
/* Deflate cannot pack more than 1032 bytes into one. */
#define MAX_DEFLATE_RATIO 1032

static const double powers_of_ten[MAX_PLACES + 1] = {1,   1e1, 1e2, 1e3, 1e4,
                                                     1e5, 1e6, 1e7, 1e8, 1e9};

/* A value is a whole number of decimal ticks, and a correction to the bits that those give. */
typedef struct {
    guint64 ticks[BLOCK], corrections[BLOCK];
    guint8 planes[BLOCK * sizeof(guint64)];
} Block;

static guint64 to_bits(double value)
{
    guint64 bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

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
    return to_bits((double)ticks / powers_of_ten[places]);
}

/* The fewest decimal places that come within a few bits of a sample of the values. */
static guint choose_places(const double *values, gsize count)
{
    const gsize stride = MAX(count / PLACES_SAMPLE, 1);
    for (guint places = 0; places <= MAX_PLACES; places++) {
        gsize i = 0;
        while (i < count &&
               zigzag(to_bits(values[i]) - bits_of_ticks(to_ticks(values[i], places), places)) < 16)
            i += stride;
        if (i >= count)
            return places;
    }
    return NO_TICKS;
}

/* The stream ends in memory, so writing cannot fail. */
static void put(GOutputStream *stream, const guint8 *bytes, gsize count)
{
    g_output_stream_write_all(stream, bytes, count, NULL, NULL, NULL);
}

/* Like bytes lie together, where they compress best; planes of leading zeros are left out. */
static void put_words(GOutputStream *stream, const guint64 *words, gsize count, guint8 *planes)
{
    guint64 used = 0;
    for (gsize i = 0; i < count; i++)
        used |= words[i];
    guint8 width = 0;
    for (; used != 0; used >>= 8)
        width++;
    for (guint plane = 0; plane < width; plane++)
        for (gsize i = 0; i < count; i++)
            planes[plane * count + i] = (guint8)(words[i] >> (8 * plane));
    put(stream, &width, 1);
    put(stream, planes, width * count);
}

static void put_values(GOutputStream *stream, const double *values, gsize count, gboolean rising,
                       Block *block)
{
    const guint8 places = (guint8)choose_places(values, count);
    guint64 previous = 0;
    for (gsize i = 0; i < count; i++) {
        const guint64 bits = to_bits(values[i]);
        const guint64 ticks = places == NO_TICKS ? bits : to_ticks(values[i], places);
        block->ticks[i] = ticks - previous;
        block->corrections[i] =
            places == NO_TICKS ? 0 : zigzag(bits - bits_of_ticks(ticks, places));
        previous = rising ? ticks : 0;
    }
    put(stream, &places, 1);
    put_words(stream, block->ticks, count, block->planes);
    put_words(stream, block->corrections, count, block->planes);
}

GBytes *qs_trace_encode(const QsTrace *trace)
{
    const gsize n_jobs = qs_trace_n_jobs(trace);
    const double *arrivals = qs_trace_arrivals(trace);
    guint8 header[HEADER_SIZE] = MAGIC;
    header[4] = VERSION;
    header[5] = arrivals ? HAS_ARRIVALS : 0;
    const guint64 count = GUINT64_TO_LE((guint64)n_jobs);
    memcpy(header + 6, &count, sizeof count);

    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    put(memory, header, sizeof header);
    g_autoptr(GZlibCompressor) zlib =
        g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, COMPRESSION_LEVEL);
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(zlib));
    g_autofree Block *block = g_new(Block, 1);
    for (gsize first = 0; first < n_jobs; first += BLOCK) {
        const gsize length = MIN(BLOCK, n_jobs - first);
        put_values(stream, qs_trace_durations(trace) + first, length, FALSE, block);
        if (arrivals)
            put_values(stream, arrivals + first, length, TRUE, block);
    }
    g_output_stream_close(stream, NULL, NULL);
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

/* Inflates only as many bytes as are asked for, so memory follows the header's job count. */
typedef struct {
    GConverter *zlib;
    const guint8 *input;
    gsize left;
    gboolean finished;
} Reader;

/* How many bytes came: fewer than were asked for at the end, or at a fault. */
static gsize inflate_some(Reader *reader, guint8 *bytes, gsize count)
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

static gboolean get(Reader *reader, guint8 *bytes, gsize count)
{
    return inflate_some(reader, bytes, count) == count;
}

/* Reaching the end is what makes zlib compare its checksum. */
static gboolean at_end(Reader *reader)
{
    guint8 extra;
    return inflate_some(reader, &extra, 1) == 0 && reader->finished && reader->left == 0;
}

static gboolean get_words(Reader *reader, guint64 *words, gsize count, guint8 *planes)
{
    guint8 width;
    if (!get(reader, &width, 1) || width > sizeof(guint64) || !get(reader, planes, width * count))
        return FALSE;
    memset(words, 0, count * sizeof(guint64));
    for (guint plane = 0; plane < width; plane++)
        for (gsize i = 0; i < count; i++)
            words[i] |= (guint64)planes[plane * count + i] << (8 * plane);
    return TRUE;
}

static gboolean get_values(Reader *reader, double *values, gsize count, gboolean rising,
                           Block *block)
{
    guint8 places;
    if (!get(reader, &places, 1) || (places > MAX_PLACES && places != NO_TICKS) ||
        !get_words(reader, block->ticks, count, block->planes) ||
        !get_words(reader, block->corrections, count, block->planes))
        return FALSE;

    guint64 previous = 0;
    for (gsize i = 0; i < count; i++) {
        const guint64 ticks = previous + block->ticks[i];
        const guint64 bits = places == NO_TICKS ? ticks : bits_of_ticks(ticks, places);
        values[i] = from_bits(bits + unzigzag(block->corrections[i]));
        previous = rising ? ticks : 0;
    }
    return TRUE;
}

static gboolean are_jobs(const double *durations, const double *arrivals, gsize first, gsize end)
{
    for (gsize i = first; i < end; i++) {
        if (!isfinite(durations[i]) || durations[i] <= 0)
            return FALSE;
        if (arrivals && (!isfinite(arrivals[i]) || arrivals[i] < (i > 0 ? arrivals[i - 1] : 0)))
            return FALSE;
    }
    return TRUE;
}

static gboolean get_jobs(const guint8 *input, gsize size, gsize n_jobs, double *durations,
                         double *arrivals)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    Reader reader = {.zlib = G_CONVERTER(zlib), .input = input, .left = size};
    g_autofree Block *block = g_new(Block, 1);
    for (gsize first = 0; first < n_jobs; first += BLOCK) {
        const gsize length = MIN(BLOCK, n_jobs - first);
        if (!get_values(&reader, durations + first, length, FALSE, block) ||
            (arrivals && !get_values(&reader, arrivals + first, length, TRUE, block)) ||
            !are_jobs(durations, arrivals, first, first + length))
            return FALSE;
    }
    return at_end(&reader);
}

static gboolean refuse_damaged(GError **error)
{
    return qs_refuse(error, _("The stored trace is damaged or incomplete."));
}

static gboolean read_header(const guint8 *bytes, gsize size, gsize *n_jobs, GError **error)
{
    if (size < HEADER_SIZE || memcmp(bytes, MAGIC, strlen(MAGIC)) != 0)
        return refuse_damaged(error);
    if (bytes[4] > VERSION)
        return qs_refuse(error, _("The stored trace comes from a newer version of Queuescope."));

    guint64 count;
    memcpy(&count, bytes + 6, sizeof count);
    count = GUINT64_FROM_LE(count);
    if (count > QS_MAX_TRACE_JOBS)
        return qs_refuse(error, _("The stored trace has more than %d jobs, which is the limit."),
                         QS_MAX_TRACE_JOBS);
    /* A duration is not 0, so it takes at least a byte before compression. */
    if (bytes[4] != VERSION || bytes[5] > HAS_ARRIVALS || count == 0 ||
        count / MAX_DEFLATE_RATIO > size)
        return refuse_damaged(error);
    *n_jobs = (gsize)count;
    return TRUE;
}

QsTrace *qs_trace_decode(const char *name, GBytes *bytes, GError **error)
{
    gsize size, n_jobs = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    if (!read_header(data, size, &n_jobs, error))
        return NULL;

    const gboolean has_arrivals = data[5] == HAS_ARRIVALS;
    g_autofree double *durations = g_try_new(double, n_jobs);
    g_autofree double *arrivals = has_arrivals ? g_try_new(double, n_jobs) : NULL;
    if (!durations || (has_arrivals && !arrivals))
        return qs_refuse_null(error, _("There is not enough memory for the stored trace."));
    if (!get_jobs(data + HEADER_SIZE, size - HEADER_SIZE, n_jobs, durations, arrivals)) {
        refuse_damaged(error);
        return NULL;
    }
    return qs_trace_new(name, n_jobs, g_steal_pointer(&durations), g_steal_pointer(&arrivals));
}
