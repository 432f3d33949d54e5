// SPDX-License-Identifier: GPL-3.0-or-later
/* GConverterInputStream will not do: it stops silently after the first member of a gzip file. Nor
 * will libarchive, which does not compare a gzip file's checksum. */
#include "trace/import/input/converter.h"

#include "model/error.h"

#include <glib/gi18n.h>

typedef struct {
    GConverter *converter;
    char *encoding; /* NULL for gzip */
    gsize at, end;
    gboolean between_members;
    char input[65536];
} Conversion;

static void conversion_free(gpointer data)
{
    Conversion *conversion = data;
    g_object_unref(conversion->converter);
    g_free(conversion->encoding);
    g_free(conversion);
}

static gboolean top_up(Conversion *conversion, QsSource *below, GError **error)
{
    const gsize left = conversion->end - conversion->at;
    if (left >= QS_CHARACTER_ROOM || qs_source_ended(below))
        return TRUE;
    gsize length = 0;
    memmove(conversion->input, conversion->input + conversion->at, left);
    if (!qs_source_read(below, conversion->input + left, sizeof conversion->input - left, &length,
                        error))
        return FALSE;
    conversion->at = 0;
    conversion->end = left + length;
    return TRUE;
}

static gboolean refuse_damage(const Conversion *conversion, GError **error)
{
    if (conversion->encoding)
        return qs_refuse(error, _("The file is not valid text in the encoding %s."),
                         conversion->encoding);
    return qs_refuse(error, _("The gzip file is damaged or cut short."));
}

static gboolean convert(gpointer state, QsSource *below, char *buffer, gsize size, gsize *length,
                        GError **error)
{
    Conversion *conversion = state;
    while (*length == 0) {
        if (!top_up(conversion, below, error))
            return FALSE;
        const char *input = conversion->input + conversion->at;
        const gsize left = conversion->end - conversion->at;
        /* Tape blocking pads a gzip file with zeros. */
        if ((conversion->between_members && (left == 0 || *input == 0)) ||
            (conversion->encoding && left == 0))
            return TRUE;
        gsize taken = 0;
        const GConverterResult result =
            g_converter_convert(conversion->converter, input, left, buffer, size,
                                G_CONVERTER_NO_FLAGS, &taken, length, NULL);
        if (result == G_CONVERTER_ERROR ||
            (result == G_CONVERTER_CONVERTED && taken + *length == 0))
            return refuse_damage(conversion, error);
        conversion->at += taken;
        conversion->between_members = result == G_CONVERTER_FINISHED;
        if (conversion->between_members)
            g_converter_reset(conversion->converter);
    }
    return TRUE;
}

static QsSource *add_stage(QsSource *below, gpointer converter, const char *encoding)
{
    static const QsSourceStage stage = {.read = convert, .free = conversion_free};
    Conversion *conversion = g_new0(Conversion, 1);
    conversion->converter = converter;
    conversion->encoding = g_strdup(encoding);
    return qs_source_new_stage(below, &stage, conversion);
}

QsSource *qs_source_new_gunzip(QsSource *below)
{
    return add_stage(below, g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP), NULL);
}

QsSource *qs_source_new_decoder(QsSource *below, const char *encoding, GError **error)
{
    GCharsetConverter *converter = g_charset_converter_new("UTF-8", encoding, NULL);
    if (!converter)
        return qs_refuse_null(error, _("“%s” is not a known encoding."), encoding);
    return add_stage(below, converter, encoding);
}
