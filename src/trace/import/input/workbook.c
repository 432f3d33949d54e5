// SPDX-License-Identifier: GPL-3.0-or-later
/* A sheet may come before the strings and styles that it refers to, so the zip archive is held in
 * memory, and each of its files is looked for in turn. */
#include "trace/import/input/workbook.h"

#include "model/error.h"
#include "trace/import.h"
#include "trace/import/input/archive.h"
#include "trace/import/input/xml.h"

#include <glib/gi18n.h>

#define ZIP_NAME_AT 30
#define MAX_SHEETS 256
#define MAX_STYLES 100000

typedef struct {
    QsSource *file;
    GBytes *zip;
    QsWorkbook workbook;
    GHashTable *paths;   /* of the sheets, by their relationships' IDs */
    GPtrArray *sheets;   /* the name and the ID of each, in turn */
    GHashTable *formats; /* whether each custom number format shows a time, by its ID */
    GString *text;
    gboolean in_cell_styles, in_phonetics;
} Reading;

typedef void (*Handler)(Reading *reading, QsXml *xml, QsXmlEvent event);

gboolean qs_is_workbook(QsCell head)
{
    const QsCell name = {MIN(head.start + ZIP_NAME_AT, head.end), head.end};
    return QS_STARTS_WITH(name, "[Content_Types].xml") || QS_STARTS_WITH(name, "_rels/") ||
           QS_STARTS_WITH(name, "xl/") || QS_STARTS_WITH(name, "docProps/");
}

gboolean qs_is_open_document(QsCell head)
{
    const QsCell name = {MIN(head.start + ZIP_NAME_AT, head.end), head.end};
    return QS_STARTS_WITH(name, "mimetypeapplication/vnd.oasis");
}

static gboolean refuse_size(GError **error)
{
    g_autofree char *limit = g_format_size(QS_MAX_WORKBOOK_BYTES);
    return qs_refuse(error,
                     _("The workbook, or its text, is larger than the limit of %s. Save the "
                       "sheet as CSV."),
                     limit);
}

/* Leaves `file` NULL if the archive has none at that path. */
static gboolean find(QsArchive *archive, const char *path, QsSource **file, GError **error)
{
    const char *own;
    do {
        if (!qs_archive_next(archive, file, &own, error))
            return FALSE;
    } while (*file && g_ascii_strcasecmp(own, path) != 0);
    return TRUE;
}

static gboolean scan(Reading *reading, const char *path, Handler handle, GError **error)
{
    g_autoptr(QsArchive) archive = qs_archive_new(reading->file, QS_PACKING_ZIP, reading->zip);
    QsSource *file;
    if (!find(archive, path, &file, error))
        return FALSE;
    g_autoptr(QsXml) xml = file ? qs_xml_new(file, FALSE) : NULL;
    const QsWorkbook *workbook = &reading->workbook;
    QsXmlEvent event = QS_XML_DONE;
    while (xml && (event = qs_xml_next(xml, error)) >= QS_XML_START) {
        handle(reading, xml, event);
        if (workbook->strings->len + sizeof(guint32) * workbook->string_ends->len >
            QS_MAX_WORKBOOK_BYTES)
            return refuse_size(error);
        if (reading->sheets->len > 2 * MAX_SHEETS)
            return qs_refuse(error, _("The workbook has more sheets than the limit of %d."),
                             MAX_SHEETS);
    }
    return event == QS_XML_DONE || (event == QS_XML_CUT_SHORT && qs_refuse_damaged_archive(error));
}

static char *copy_attribute(QsXml *xml, const char *name)
{
    return g_strndup(qs_xml_attribute(xml, name), QS_MAX_TRACE_NAME_BYTES);
}

static void note_sheet(Reading *reading, QsXml *xml, QsXmlEvent event)
{
    if (event == QS_XML_START && qs_xml_is(xml, "workbookPr")) {
        const char *value = qs_xml_attribute(xml, "date1904");
        reading->workbook.from_1904 |= *value == '1' || *value == 't';
    } else if (event == QS_XML_START && qs_xml_is(xml, "sheet")) {
        g_autofree char *name = copy_attribute(xml, "name");
        g_ptr_array_add(reading->sheets, g_utf8_make_valid(name, -1));
        g_ptr_array_add(reading->sheets, copy_attribute(xml, "id"));
    }
}

static void note_path(Reading *reading, QsXml *xml, QsXmlEvent event)
{
    if (event != QS_XML_START || !g_str_has_suffix(qs_xml_attribute(xml, "Type"), "/worksheet") ||
        g_hash_table_size(reading->paths) >= MAX_SHEETS)
        return;
    g_autofree char *target = copy_attribute(xml, "Target");
    g_hash_table_insert(reading->paths, copy_attribute(xml, "Id"),
                        *target == '/' ? g_strdup(target + 1) : g_strconcat("xl/", target, NULL));
}

/* Leaves out quoted text, escaped letters, and brackets such as [Red] though not [h]. */
static gboolean code_shows_time(const char *code)
{
    for (const char *at = code; *at; at++) {
        const char letter = g_ascii_tolower(*at);
        const gboolean opens = letter == '"' || (letter == '[' && !strchr("hHmMsS", at[1]));
        const char *close = opens ? strchr(at + 1, letter == '"' ? '"' : ']') : NULL;
        if (close)
            at = close;
        else if (strchr("\\_*", letter) && at[1])
            at++;
        else if (strchr("ydhms", letter))
            return TRUE;
    }
    return FALSE;
}

static gboolean built_in_shows_time(guint id)
{
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
           (id >= 50 && id <= 58);
}

static void note_style(Reading *reading, QsXml *xml, QsXmlEvent event)
{
    if (qs_xml_is(xml, "cellXfs"))
        reading->in_cell_styles = event == QS_XML_START;
    if (event != QS_XML_START ||
        reading->workbook.styles->len + g_hash_table_size(reading->formats) > MAX_STYLES)
        return;
    const guint id = (guint)g_ascii_strtoull(qs_xml_attribute(xml, "numFmtId"), NULL, 10);
    gpointer custom;
    if (qs_xml_is(xml, "numFmt") && qs_xml_depth(xml) == 2) {
        g_hash_table_insert(reading->formats, GUINT_TO_POINTER(id),
                            GUINT_TO_POINTER(code_shows_time(qs_xml_attribute(xml, "formatCode"))));
    } else if (reading->in_cell_styles && qs_xml_is(xml, "xf")) {
        const guint8 style = (guint8)(g_hash_table_lookup_extended(
                                          reading->formats, GUINT_TO_POINTER(id), NULL, &custom)
                                          ? GPOINTER_TO_UINT(custom)
                                          : (guint)built_in_shows_time(id));
        g_byte_array_append(reading->workbook.styles, &style, 1);
    }
}

static void note_string(Reading *reading, QsXml *xml, QsXmlEvent event)
{
    GString *strings = reading->workbook.strings;
    if (event == QS_XML_TEXT && !reading->in_phonetics) {
        qs_xml_append_text(xml, reading->text);
    } else if (qs_xml_is(xml, "rPh")) {
        reading->in_phonetics = event == QS_XML_START;
    } else if (event == QS_XML_END && qs_xml_is(xml, "si")) {
        g_string_append_len(strings, reading->text->str, (gssize)reading->text->len + 1);
        g_array_append_vals(reading->workbook.string_ends, &(guint32){(guint32)strings->len}, 1);
        g_string_truncate(reading->text, 0);
    }
}

static gboolean visit_sheets(Reading *reading, QsMemberFunc visit, gpointer data, GError **error)
{
    if (reading->sheets->len == 0)
        return qs_refuse(error, _("The file is a document with no sheets that can be read. Save it "
                                  "as .xlsx or CSV."));
    for (guint i = 0; i < reading->sheets->len; i += 2) {
        const char *path = g_hash_table_lookup(reading->paths, reading->sheets->pdata[i + 1]);
        g_autoptr(QsArchive) archive = qs_archive_new(reading->file, QS_PACKING_ZIP, reading->zip);
        QsSource *file = NULL;
        if (path && !find(archive, path, &file, error))
            return FALSE;
        g_autoptr(QsSource) sheet = file ? qs_source_new_sheet(file, &reading->workbook) : NULL;
        if (sheet && !visit(&(QsMemberFile){sheet, reading->sheets->pdata[i], TRUE}, data, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qs_workbook_for_each_sheet(QsSource *file, QsMemberFunc visit, gpointer data,
                                    GError **error)
{
    QsCell all;
    if (!qs_source_peek(file, QS_MAX_WORKBOOK_BYTES + 1, &all, error))
        return FALSE;
    if (all.end - all.start > QS_MAX_WORKBOOK_BYTES)
        return refuse_size(error);
    g_autoptr(GBytes) zip = g_bytes_new_static(all.start, all.end - all.start);
    g_autoptr(GString) strings = g_string_new(NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_autoptr(GByteArray) styles = g_byte_array_new();
    g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) formats = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) sheets = g_ptr_array_new_with_free_func(g_free);
    Reading reading = {file,    zip,         {strings, ends, styles, FALSE}, paths, sheets,
                       formats, .text = text};
    return scan(&reading, "xl/workbook.xml", note_sheet, error) &&
           scan(&reading, "xl/_rels/workbook.xml.rels", note_path, error) &&
           scan(&reading, "xl/styles.xml", note_style, error) &&
           scan(&reading, "xl/sharedStrings.xml", note_string, error) &&
           visit_sheets(&reading, visit, data, error);
}
