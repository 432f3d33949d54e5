// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/source.h"

#include "model/error.h"
#include "trace/import.h"

#include <glib/gi18n.h>

#define HEAD_SIZE 4096
#define INPUT_SIZE 65536
#define FORECAST_PARTS 40 /* one of which is read before any forecast */
#define FORECAST_MARGIN 1.05
#define CHARACTER_ROOM 16
#define MAGIC(bytes) bytes, sizeof(bytes) - 1

/* A source reads a stream, or converts the source below it. GConverterInputStream will not do: it
 * stops silently after the first member of a gzip file. */
struct QsSource {
    GCancellable *cancellable;
    GInputStream *stream;
    guint64 size, produced;
    gboolean ended;

    QsSource *below;
    GConverter *converter;
    char *encoding; /* NULL for gzip */
    char *input;
    gsize input_at, input_end;
    gboolean between_members;

    char head[HEAD_SIZE]; /* read ahead, to tell what kind of file this is */
    gsize head_at, head_end;
};

void qs_source_free(QsSource *source)
{
    g_clear_pointer(&source->below, qs_source_free);
    g_clear_object(&source->stream);
    g_clear_object(&source->converter);
    g_free(source->encoding);
    g_free(source->input);
    g_free(source);
}

static gboolean check_size(guint64 bytes, GError **error)
{
    if (bytes <= QS_MAX_IMPORT_BYTES)
        return TRUE;
    g_autofree char *limit = g_format_size(QS_MAX_IMPORT_BYTES);
    return qs_refuse(error, _("The file holds more text than the limit of %s."), limit);
}

gboolean qs_source_will_exceed(const QsSource *source, guint64 count, guint64 limit)
{
    const double fraction = qs_source_fraction(source);
    return count >= limit / FORECAST_PARTS && fraction > 0 &&
           (double)count / fraction > FORECAST_MARGIN * (double)limit;
}

static gboolean check_forecast(const QsSource *source, GError **error)
{
    if (!qs_source_will_exceed(source, source->produced, QS_MAX_IMPORT_BYTES))
        return TRUE;
    g_autofree char *limit = g_format_size(QS_MAX_IMPORT_BYTES);
    return qs_refuse(
        error, _("Going by its first part, the file unpacks to more text than the limit of %s."),
        limit);
}

static gboolean read_stream(QsSource *source, char *buffer, gsize size, gsize *length,
                            GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!g_input_stream_read_all(source->stream, buffer, size, length, source->cancellable, &cause))
        return !g_cancellable_set_error_if_cancelled(source->cancellable, error) &&
               qs_refuse(error, _("The file cannot be read: %s."), cause->message);
    source->ended = *length < size;
    return TRUE;
}

static gboolean top_up_input(QsSource *source, GError **error)
{
    const gsize left = source->input_end - source->input_at;
    if (left >= CHARACTER_ROOM || qs_source_ended(source->below))
        return TRUE;
    gsize length = 0;
    memmove(source->input, source->input + source->input_at, left);
    if (!qs_source_read(source->below, source->input + left, INPUT_SIZE - left, &length, error))
        return FALSE;
    source->input_at = 0;
    source->input_end = left + length;
    return TRUE;
}

static gboolean refuse_damage(const QsSource *source, GError **error)
{
    if (source->encoding)
        return qs_refuse(error, _("The file is not valid text in the encoding %s."),
                         source->encoding);
    return qs_refuse(error, _("The gzip file is damaged or cut short."));
}

static gboolean convert(QsSource *source, char *buffer, gsize size, gsize *length, GError **error)
{
    if (!top_up_input(source, error))
        return FALSE;
    const char *input = source->input + source->input_at;
    const gsize left = source->input_end - source->input_at;
    /* Tape blocking pads a gzip file with zeros. */
    if ((source->between_members && (left == 0 || *input == 0)) ||
        (source->encoding && left == 0)) {
        source->ended = TRUE;
        return TRUE;
    }
    gsize taken = 0;
    const GConverterResult result = g_converter_convert(
        source->converter, input, left, buffer, size, G_CONVERTER_NO_FLAGS, &taken, length, NULL);
    if (result == G_CONVERTER_ERROR || (result == G_CONVERTER_CONVERTED && taken + *length == 0))
        return refuse_damage(source, error);
    source->input_at += taken;
    source->between_members = result == G_CONVERTER_FINISHED;
    if (source->between_members)
        g_converter_reset(source->converter);
    return TRUE;
}

gboolean qs_source_read(QsSource *source, char *buffer, gsize size, gsize *length, GError **error)
{
    *length = MIN(size, source->head_end - source->head_at);
    memcpy(buffer, source->head + source->head_at, *length);
    source->head_at += *length;
    while (!source->ended && size - *length >= CHARACTER_ROOM) {
        gsize more = 0;
        if (g_cancellable_set_error_if_cancelled(source->cancellable, error) ||
            !(source->input ? convert : read_stream)(source, buffer + *length, size - *length,
                                                     &more, error))
            return FALSE;
        *length += more;
        source->produced += more;
    }
    return check_size(source->produced, error) && check_forecast(source, error);
}

gboolean qs_source_ended(const QsSource *source)
{
    return source->ended && source->head_at == source->head_end;
}

gsize qs_source_most_left(const QsSource *source)
{
    return source->ended ? source->head_end - source->head_at : G_MAXSIZE;
}

double qs_source_fraction(const QsSource *source)
{
    if (source->below)
        return qs_source_fraction(source->below);
    return source->size > 0 ? (double)source->produced / (double)source->size : 0;
}

const char *qs_source_encoding(const QsSource *source)
{
    return source->encoding;
}

static gboolean read_head(QsSource *source, GError **error)
{
    return qs_source_read(source, source->head, HEAD_SIZE, &source->head_end, error);
}

static gboolean starts_with(const QsSource *source, const char *magic, gsize length)
{
    return source->head_end - source->head_at >= length &&
           memcmp(source->head + source->head_at, magic, length) == 0;
}

/* Takes the converter. */
static gboolean add_stage(QsSource **source, GConverter *converter, const char *encoding,
                          GError **error)
{
    QsSource *stage = g_new0(QsSource, 1);
    stage->cancellable = (*source)->cancellable;
    stage->below = *source;
    stage->converter = converter;
    stage->encoding = g_strdup(encoding);
    stage->input = g_malloc(INPUT_SIZE);
    *source = stage;
    return read_head(stage, error);
}

static gboolean check_not_packed(const QsSource *source, GError **error)
{
    if (starts_with(source, MAGIC("PK\3\4")) || starts_with(source, MAGIC("\xd0\xcf\x11\xe0")))
        return qs_refuse(error, _("The file is binary: a spreadsheet or a zip archive. Save it as "
                                  "CSV, or unpack it."));
    if (starts_with(source, MAGIC("BZh91AY")) || starts_with(source, MAGIC("\375\067zXZ")) ||
        starts_with(source, MAGIC("\x28\xb5\x2f\xfd")) || starts_with(source, MAGIC("Rar!\x1a")) ||
        starts_with(source, MAGIC("7z\xbc\xaf")) || starts_with(source, MAGIC("\x1f\x8b")) ||
        (source->head_end > 512 && memcmp(source->head + 257, "ustar", 5) == 0))
        return qs_refuse(error, _("The file is binary: an archive other than a plain gzip file. "
                                  "Unpack it first."));
    return TRUE;
}

static const char *guess_wide_encoding(const QsSource *source)
{
    if (starts_with(source, MAGIC("\xff\xfe\0\0")))
        return "UTF-32LE";
    if (starts_with(source, MAGIC("\0\0\xfe\xff")))
        return "UTF-32BE";
    if (starts_with(source, MAGIC("\xff\xfe")))
        return "UTF-16LE";
    if (starts_with(source, MAGIC("\xfe\xff")))
        return "UTF-16BE";

    /* Without a mark, UTF-16 shows as ASCII with a zero after, or before, each character. */
    gsize little = 0, big = 0;
    for (gsize i = 0; i + 1 < source->head_end; i += 2) {
        little += g_ascii_isprint(source->head[i]) && source->head[i + 1] == 0;
        big += source->head[i] == 0 && g_ascii_isprint(source->head[i + 1]);
    }
    if (MAX(little, big) * 4 < source->head_end || source->head_end < 4)
        return NULL;
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

static gboolean decode(QsSource **source, const char *encoding, GError **error)
{
    encoding = encoding ? encoding : guess_wide_encoding(*source);
    if (!encoding)
        return TRUE;
    GCharsetConverter *converter = g_charset_converter_new("UTF-8", encoding, NULL);
    if (!converter)
        return qs_refuse(error, _("“%s” is not a known encoding."), encoding);
    return add_stage(source, G_CONVERTER(converter), encoding, error);
}

static gboolean check_is_text(const QsSource *source, GError **error)
{
    const gsize length = source->head_end - source->head_at;
    gsize controls = 0;
    for (gsize i = source->head_at; i < source->head_end; i++) {
        const char byte = source->head[i];
        controls += g_ascii_iscntrl(byte) && !g_ascii_isspace(byte) && byte != '\033';
    }
    if (length == 0)
        return qs_refuse(error, _("The file is empty."));
    if (controls * 25 > length)
        return qs_refuse(error, _("The file is binary, not a table of text."));
    return TRUE;
}

QsSource *qs_source_new(GInputStream *stream, guint64 size, const char *encoding,
                        GCancellable *cancellable, GError **error)
{
    g_autoptr(QsSource) source = g_new0(QsSource, 1);
    source->cancellable = cancellable;
    source->stream = g_object_ref(stream);
    source->size = size;
    if (!check_size(size, error) || !read_head(source, error))
        return NULL;
    if (starts_with(source, MAGIC("\x1f\x8b")) &&
        !add_stage(&source, G_CONVERTER(g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP)),
                   NULL, error))
        return NULL;
    if (!check_not_packed(source, error) || !decode(&source, encoding, error))
        return NULL;
    if (starts_with(source, MAGIC("\xef\xbb\xbf")))
        source->head_at += 3;
    return check_is_text(source, error) ? g_steal_pointer(&source) : NULL;
}
