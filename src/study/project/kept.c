// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/kept.h"

#include "model/number.h"
#include "study/study.h"

#include <glib/gi18n.h>

#define FORM "(a{sv}tv)" /* the settings, the trace's fingerprint and the results */
#define MAX_BYTES ((gsize)QS_MAX_KEPT_MIB << 20)
#define CHUNK_BYTES (1 << 16)
#define COMPRESSION_LEVEL 1

static void clear(gpointer box)
{
    QsKeptResult *kept = box;
    g_clear_pointer(&kept->encoded, g_bytes_unref);
    g_clear_pointer(&kept->settings, g_variant_unref);
    g_free(kept->damage);
}

QS_DEFINE_SHARED(QsKeptResult, qs_kept_result, clear)

gboolean qs_kept_belongs_to(const QsKeptResult *kept, const QsProject *project)
{
    if (!kept || kept->damage)
        return FALSE;
    gsize found = 0;
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        if (!qs_study_computes_from(qs_project_study(project), option))
            continue;
        g_autoptr(GVariant) value = g_variant_lookup_value(kept->settings, option->key, NULL);
        found += value != NULL;
        if (!value) /* the option is newer than the result */
            value = qs_option_parse(option, option->initial, NULL);
        if (!g_variant_equal(value, qs_project_value(project, option->key)))
            return FALSE;
    }
    return found > 0 && found == g_variant_n_children(kept->settings);
}

gboolean qs_kept_equal(const QsKeptResult *a, const QsKeptResult *b)
{
    GBytes *first = a ? a->encoded : NULL, *second = b ? b->encoded : NULL;
    return first == second || (first && second && g_bytes_equal(first, second));
}

/* FNV-1a, a whole number at a time, which keeps up with the largest trace. */
static guint64 fingerprint(const QsTrace *trace)
{
    guint64 hash = 0xcbf29ce484222325;
    for (gsize i = 0; trace && i < qs_trace_n_jobs(trace); i++) {
        const double *arrivals = qs_trace_arrivals(trace);
        const double job[] = {qs_trace_durations(trace)[i], arrivals ? arrivals[i] + 0.0 : 0};
        for (gsize part = 0; part < G_N_ELEMENTS(job); part++)
            hash = (hash ^ qs_bits_of(job[part])) * 0x100000001b3;
    }
    return hash;
}

/* Takes the converter. It stops one chunk past the limit; NULL if the bytes are damaged. */
static GBytes *convert(GBytes *bytes, gpointer converter)
{
    g_autoptr(GConverter) taken = converter;
    g_autoptr(GInputStream) source = g_memory_input_stream_new_from_bytes(bytes);
    g_autoptr(GInputStream) stream = g_converter_input_stream_new(source, taken);
    g_autoptr(GByteArray) output = g_byte_array_new();
    for (gssize got = 1; got > 0 && output->len <= MAX_BYTES;) {
        const guint before = output->len;
        g_byte_array_set_size(output, before + CHUNK_BYTES);
        got = g_input_stream_read(stream, output->data + before, CHUNK_BYTES, NULL, NULL);
        if (got < 0)
            return NULL;
        g_byte_array_set_size(output, before + (guint)got);
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&output));
}

/* Sinks the value. Files are little-endian, so this converts either way. */
static GVariant *in_file_order(GVariant *value)
{
    g_autoptr(GVariant) given = g_variant_ref_sink(value);
    return G_BYTE_ORDER == G_LITTLE_ENDIAN ? g_variant_ref(given) : g_variant_byteswap(given);
}

QsKeptResult *qs_kept_new(const QsProject *project, GVariant *results)
{
    g_auto(GVariantBuilder) settings = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++)
        if (qs_study_computes_from(qs_project_study(project), option))
            g_variant_builder_add(&settings, "{sv}", option->key,
                                  qs_project_value(project, option->key));

    g_autoptr(QsKeptResult) kept = g_atomic_rc_box_new0(QsKeptResult);
    kept->settings = g_variant_ref_sink(g_variant_builder_end(&settings));
    g_autoptr(GVariant) whole = in_file_order(g_variant_new(
        "(@a{sv}tv)", kept->settings, fingerprint(qs_project_whole_trace(project)), results));
    if (g_variant_get_size(whole) > MAX_BYTES)
        return NULL;
    g_autoptr(GBytes) bytes = g_variant_get_data_as_bytes(whole);
    kept->encoded =
        convert(bytes, g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, COMPRESSION_LEVEL));
    return g_steal_pointer(&kept);
}

static GVariant *unpack(GBytes *encoded)
{
    g_autoptr(GBytes) bytes =
        convert(encoded, g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB));
    return bytes ? in_file_order(g_variant_new_from_bytes(G_VARIANT_TYPE(FORM), bytes, FALSE))
                 : NULL;
}

GVariant *qs_kept_dup_results(const QsKeptResult *kept)
{
    g_autoptr(GVariant) whole = unpack(kept->encoded);
    GVariant *results = NULL;
    g_variant_get_child(whole, 2, "v", &results);
    return results;
}

static char *find_damage(GVariant *whole, const QsProject *project)
{
    if (whole && g_variant_get_size(whole) > MAX_BYTES)
        return g_strdup_printf(_("It is larger than the limit of %d MiB."), QS_MAX_KEPT_MIB);
    if (!whole || !g_variant_is_normal_form(whole))
        return g_strdup(_("It is damaged."));
    guint64 trace;
    g_variant_get_child(whole, 1, "t", &trace);
    return trace == fingerprint(qs_project_whole_trace(project))
               ? NULL
               : g_strdup(_("It belongs to another trace."));
}

QsKeptResult *qs_kept_decode(GBytes *encoded, const QsProject *project)
{
    QsKeptResult *kept = g_atomic_rc_box_new0(QsKeptResult);
    g_autoptr(GVariant) whole = encoded ? unpack(encoded) : NULL;
    kept->damage = find_damage(whole, project);
    if (kept->damage)
        return kept;
    /* Apart from the whole, which would otherwise stay in memory. */
    g_autoptr(GVariant) settings = g_variant_get_child_value(whole, 0);
    g_autoptr(GBytes) copy =
        g_bytes_new(g_variant_get_data(settings), g_variant_get_size(settings));
    kept->settings =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE_VARDICT, copy, TRUE));
    kept->encoded = g_bytes_ref(encoded);
    return kept;
}
