// SPDX-License-Identifier: GPL-3.0-or-later
/* A trace's jobs as bytes. Project files hold these, so the layout, which docs/trace-encoding.md
 * describes, must stay readable for ever. */
#include "trace/trace.h"

#include "model/error.h"
#include "trace/packing.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAGIC "QSTR"
#define JOBS_ALONE 1 /* the versions */
#define WITH_LOG 2
#define HEADER_SIZE 14
/* Higher levels take several times as long, for a few per cent. */
#define COMPRESSION_LEVEL 3
/* Deflate cannot pack more than 1032 bytes into one. */
#define MAX_DEFLATE_RATIO 1032

enum {
    HAS_ARRIVALS = 1,
    HAS_VISITS = 2,
    HAS_TOTALS = 4,
    HAS_DELAYS = 8,
    WHOLE_SECONDS = 16,
    LACKS_REQUESTS = 32,
    ALL_FLAGS = 63,
};

/* Each member of the visits is a column of words. A float's word is its bits. */
typedef enum {
    DELAY,
    EXTRA,
    SERVER,
    BALANCER,
    N_MEMBERS
} Member;

static guint64 word_of(const QsLoggedVisit *visit, Member member)
{
    guint32 bits;
    memcpy(&bits, member == DELAY ? &visit->delay : &visit->extra, sizeof bits);
    return member == SERVER ? visit->server : (member == BALANCER ? visit->balancer : bits);
}

static void set_word(QsLoggedVisit *visit, Member member, guint32 word)
{
    if (member < SERVER)
        memcpy(member == DELAY ? &visit->delay : &visit->extra, &word, sizeof word);
    else
        *(member == SERVER ? &visit->server : &visit->balancer) = (guint16)word;
}

static void put_jobs(const QsPacker *packer, const QsJobs *jobs)
{
    for (gsize first = 0; first < jobs->count; first += QS_PACKED_BLOCK) {
        const QsJobs block = qs_jobs_part(*jobs, first, MIN(QS_PACKED_BLOCK, jobs->count - first));
        qs_pack_values(packer, block.durations, block.count, FALSE);
        if (block.arrivals)
            qs_pack_values(packer, block.arrivals, block.count, TRUE);
        for (Member member = 0; block.visits && member < N_MEMBERS; member++) {
            for (gsize i = 0; i < block.count; i++)
                packer->room->ticks[i] = word_of(&block.visits[i], member);
            qs_pack_words(packer, packer->room->ticks, block.count);
        }
    }
}

static void put_texts(const QsPacker *packer, GStrv texts)
{
    qs_pack_words(packer, &(guint64){qs_count_names(texts)}, 1);
    for (; texts && *texts; texts++) {
        const guint8 length = (guint8)strlen(*texts);
        qs_pack_bytes(packer, &length, 1);
        qs_pack_bytes(packer, *texts, length);
    }
}

GBytes *qs_trace_encode(const QsTrace *trace)
{
    const QsJobs *jobs = qs_trace_jobs(trace), *instant = qs_trace_instant_requests(trace);
    const QsTraceLog *log = qs_trace_log(trace);
    guint8 header[HEADER_SIZE] = MAGIC;
    header[5] = (jobs->arrivals ? HAS_ARRIVALS : 0) | (jobs->visits ? HAS_VISITS : 0) |
                (log->has_totals ? HAS_TOTALS : 0) | (log->has_delays ? HAS_DELAYS : 0) |
                (log->whole_seconds ? WHOLE_SECONDS : 0) |
                (log->lacks_requests ? LACKS_REQUESTS : 0);
    header[4] =
        log->format || log->assumed_unit || header[5] > HAS_ARRIVALS ? WITH_LOG : JOBS_ALONE;
    const guint64 count = GUINT64_TO_LE((guint64)jobs->count);
    memcpy(header + 6, &count, sizeof count);

    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_output_stream_write_all(memory, header, sizeof header, NULL, NULL, NULL);
    g_autoptr(GZlibCompressor) zlib =
        g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, COMPRESSION_LEVEL);
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(zlib));
    g_autofree QsPackingRoom *room = g_new(QsPackingRoom, 1);
    const QsPacker packer = {stream, room};
    if (header[4] == WITH_LOG) {
        put_texts(&packer, (char *[]){log->format, NULL});
        put_texts(&packer, (char *[]){log->assumed_unit, NULL});
        put_texts(&packer, log->servers);
        put_texts(&packer, log->balancers);
        qs_pack_words(&packer, &(guint64){instant->count}, 1);
    }
    put_jobs(&packer, jobs);
    put_jobs(&packer, instant);
    g_output_stream_close(stream, NULL, NULL);
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

static gboolean get_texts(QsUnpacker *reader, guint64 most, GStrv *texts)
{
    guint64 count;
    if (!qs_unpack_words(reader, &count, 1) || count > most)
        return FALSE;
    *texts = count > 0 ? g_new0(char *, count + 1) : NULL;
    for (guint64 i = 0; i < count; i++) {
        guint8 length;
        char text[QS_MAX_TRACE_NAME_BYTES];
        if (!qs_unpack_bytes(reader, &length, 1) || !qs_unpack_bytes(reader, text, length) ||
            !g_utf8_validate_len(text, length, NULL))
            return FALSE;
        (*texts)[i] = g_strndup(text, length);
    }
    return TRUE;
}

static gboolean get_text(QsUnpacker *reader, char **text)
{
    g_auto(GStrv) texts = NULL;
    const gboolean done = get_texts(reader, 1, &texts);
    *text = texts ? g_strdup(texts[0]) : NULL;
    return done;
}

static gboolean get_log(QsUnpacker *reader, QsTraceLog *log, guint64 *n_instant)
{
    return get_text(reader, &log->format) && get_text(reader, &log->assumed_unit) &&
           get_texts(reader, QS_MAX_TRACE_NAMES, &log->servers) &&
           get_texts(reader, QS_MAX_TRACE_NAMES, &log->balancers) &&
           qs_unpack_words(reader, n_instant, 1);
}

static gboolean get_visits(QsUnpacker *reader, QsJobs block)
{
    for (Member member = 0; member < N_MEMBERS; member++) {
        if (!qs_unpack_words(reader, reader->room->ticks, block.count))
            return FALSE;
        for (gsize i = 0; i < block.count; i++)
            set_word(&block.visits[i], member, (guint32)reader->room->ticks[i]);
    }
    return TRUE;
}

static gboolean get_jobs(QsUnpacker *reader, QsJobs jobs, const QsTraceLog *log, gboolean instant)
{
    const guint servers = qs_count_names(log->servers), balancers = qs_count_names(log->balancers);
    for (gsize first = 0; first < jobs.count; first += QS_PACKED_BLOCK) {
        const QsJobs block = qs_jobs_part(jobs, first, MIN(QS_PACKED_BLOCK, jobs.count - first));
        if (!qs_unpack_values(reader, block.durations, block.count, FALSE) ||
            (jobs.arrivals && !qs_unpack_values(reader, block.arrivals, block.count, TRUE)) ||
            (jobs.visits && !get_visits(reader, block)))
            return FALSE;
        for (gsize i = first; i < first + block.count; i++) {
            const double duration = jobs.durations[i];
            const QsLoggedVisit *visit = jobs.visits ? &jobs.visits[i] : NULL;
            if (instant ? duration != 0 : !(isfinite(duration) && duration > 0))
                return FALSE;
            if (jobs.arrivals && (!isfinite(jobs.arrivals[i]) ||
                                  jobs.arrivals[i] < (i > 0 ? jobs.arrivals[i - 1] : 0)))
                return FALSE;
            if (visit && !(isfinite(visit->delay) && visit->delay >= 0 && isfinite(visit->extra) &&
                           (visit->server < servers || visit->server == QS_UNNAMED) &&
                           visit->balancer < MAX(balancers, 1)))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean refuse_damaged(GError **error)
{
    return qs_refuse(error, _("The stored trace is damaged or incomplete."));
}

static QsTrace *refuse_memory(GError **error)
{
    return qs_refuse_null(error, _("There is not enough memory for the stored trace."));
}

static gboolean read_header(const guint8 *bytes, gsize size, gsize *n_jobs, GError **error)
{
    if (size < HEADER_SIZE || memcmp(bytes, MAGIC, strlen(MAGIC)) != 0)
        return refuse_damaged(error);
    if (bytes[4] > WITH_LOG)
        return qs_refuse(error, _("The stored trace comes from a newer version of Queuescope."));

    guint64 count;
    memcpy(&count, bytes + 6, sizeof count);
    count = GUINT64_FROM_LE(count);
    if (count > QS_MAX_TRACE_JOBS)
        return qs_refuse(error, _("The stored trace has more than %d jobs, which is the limit."),
                         QS_MAX_TRACE_JOBS);
    /* A duration is not 0, so it takes at least a byte before compression. */
    if (bytes[4] < JOBS_ALONE || bytes[5] > (bytes[4] == WITH_LOG ? ALL_FLAGS : HAS_ARRIVALS) ||
        count == 0 || count / MAX_DEFLATE_RATIO > size)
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

    const guint8 flags = data[5];
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    g_autofree QsPackingRoom *room = g_new(QsPackingRoom, 1);
    QsUnpacker reader = {G_CONVERTER(zlib), data + HEADER_SIZE, size - HEADER_SIZE, .room = room};
    g_auto(QsTraceLog) log = {.has_totals = (flags & HAS_TOTALS) != 0,
                              .has_delays = (flags & HAS_DELAYS) != 0,
                              .whole_seconds = (flags & WHOLE_SECONDS) != 0,
                              .lacks_requests = (flags & LACKS_REQUESTS) != 0};
    guint64 n_instant = 0;
    if ((data[4] == WITH_LOG && !get_log(&reader, &log, &n_instant)) ||
        n_instant > (flags & HAS_VISITS ? QS_MAX_TRACE_JOBS - n_jobs : 0)) {
        refuse_damaged(error);
        return NULL;
    }

    g_auto(QsJobs) jobs = {.count = n_jobs + n_instant};
    if (!qs_jobs_reserve(&jobs, jobs.count, flags & HAS_ARRIVALS, flags & HAS_VISITS))
        return refuse_memory(error);
    if (!get_jobs(&reader, qs_jobs_part(jobs, 0, n_jobs), &log, FALSE) ||
        !get_jobs(&reader, qs_jobs_part(jobs, n_jobs, n_instant), &log, TRUE) ||
        !qs_unpack_end(&reader)) {
        refuse_damaged(error);
        return NULL;
    }
    QsTrace *trace = qs_trace_new_logged(name, &jobs, &log);
    return trace ? trace : refuse_memory(error);
}
