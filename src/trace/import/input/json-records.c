// SPDX-License-Identifier: GPL-3.0-or-later
/* json-glib holds a whole document in memory, so this follows only the brackets and the strings. */
#include "trace/import/input/documents.h"

#include "model/error.h"
#include "trace/import.h"

#include <glib/gi18n.h>

#define MAX_PLACES 256
#define MAX_HELD_BYTES (16 << 20)
#define NO_KEY 5381 /* as g_str_hash("") */

/* Where objects stand in a list, or at the top: how deep, and under which key. */
typedef struct {
    guint depth, key, count;
} Place;

typedef struct {
    guint depth;
    guint keys[QS_MAX_IMPORT_NESTING]; /* the hash of the key that each open bracket stands under */
    gboolean is_list[QS_MAX_IMPORT_NESTING];
    gboolean in_string, escaped;
    guint string; /* the hash of the last one */
} Scanner;

typedef struct {
    Scanner scanner;
    Place wanted;
    gboolean of_spans;  /* which are wanted at any depth, and belong to the service before them */
    guint record_depth; /* of the scanner within the record's braces; 0 between records */
    GString *between, *service;
    GString *held; /* spans whose resource has not been named yet */
} Records;

static gboolean holds_spans(QsCell head)
{
    return qs_cell_find(head, "\"spans\"") && (qs_cell_find(head, "\"startTimeUnixNano\"") ||
                                               qs_cell_find(head, "\"operationName\"") ||
                                               qs_cell_find(head, "\"start_time_unix_nano\""));
}

gboolean qs_is_json_document(QsCell head)
{
    const char *second = qs_cell_trim((QsCell){MIN(head.start + 1, head.end), head.end}).start;
    if (*head.start == '[')
        return *second == '{' || *second == '[';
    if (*head.start != '{' || *second != '"')
        return FALSE;
    /* In JSON Lines the next line is another object, or the program's own remark. */
    const QsCell first =
        qs_cell_trim((QsCell){head.start, head.start + strcspn(head.start, "\r\n")});
    const QsCell rest = qs_cell_trim((QsCell){first.end, head.end});
    const gboolean goes_on = strchr("{[,:", first.end[-1]) || strchr("\",]}", *rest.start);
    return rest.start == rest.end || goes_on || holds_spans(head);
}

static gboolean is_listed(const Scanner *scanner)
{
    return scanner->depth == 0 || scanner->is_list[scanner->depth - 1];
}

static guint key_here(const Scanner *scanner)
{
    if (!is_listed(scanner))
        return scanner->string;
    return scanner->depth > 0 ? scanner->keys[scanner->depth - 1] : NO_KEY;
}

/* FALSE if the nesting is too deep. */
static inline gboolean scan(Scanner *scanner, char byte)
{
    if (scanner->in_string) {
        scanner->in_string = scanner->escaped || byte != '"';
        scanner->escaped = !scanner->escaped && byte == '\\';
        scanner->string = scanner->in_string ? scanner->string * 33 + (guint)byte : scanner->string;
    } else if (byte == '"') {
        scanner->in_string = TRUE;
        scanner->string = NO_KEY;
    } else if (byte == '{' || byte == '[') {
        if (scanner->depth == QS_MAX_IMPORT_NESTING)
            return FALSE;
        scanner->keys[scanner->depth] = key_here(scanner);
        scanner->is_list[scanner->depth++] = byte == '[';
    } else if ((byte == '}' || byte == ']') && scanner->depth > 0) {
        scanner->depth--;
    }
    return TRUE;
}

static gboolean starts_listed_object(const Scanner *scanner, char byte)
{
    return byte == '{' && !scanner->in_string && is_listed(scanner);
}

/* The shallowest list that has several objects; a lone object at the top is only a wrapper. */
static gboolean is_better(const Place *place, const Place *best)
{
    const gboolean plain = place->count > 1 || (place->key == NO_KEY && place->depth > 0);
    const gboolean best_plain = best->count > 1 || (best->key == NO_KEY && best->depth > 0);
    if (plain != best_plain)
        return plain;
    if (best->count == 0 || (!plain && best->depth == 0))
        return TRUE;
    return place->depth < best->depth ||
           (place->depth == best->depth && place->count > best->count);
}

static gboolean find_main_list(QsCell head, Place *best, GError **error)
{
    Scanner scanner = {0};
    Place places[MAX_PLACES];
    guint count = 0;
    for (const char *at = head.start; at < head.end; at++) {
        if (starts_listed_object(&scanner, *at)) {
            const Place here = {scanner.depth, key_here(&scanner), 0};
            guint i = 0;
            while (i < count && (places[i].depth != here.depth || places[i].key != here.key))
                i++;
            if (i == count && count < MAX_PLACES)
                places[count++] = here;
            if (i < count)
                places[i].count++;
        }
        if (!scan(&scanner, *at))
            return qs_refuse_nesting(error);
    }
    for (guint i = 0; i < count; i++)
        *best = is_better(&places[i], best) ? places[i] : *best;
    return count > 0 ||
           qs_refuse(error,
                     _("The JSON has no objects, so nothing names a duration. Write each job "
                       "as an object, or save the numbers as CSV."));
}

/* OTLP names the service once, in the attributes of the resource that the spans are listed under.
 */
static void note_service(Records *records)
{
    const char *text = records->between->str, *key = strstr(text, "\"service.name\"");
    const gboolean value_first = key && key - text > 9 && strncmp(key - 8, "},\"key\":", 8) == 0;
    const char *value = value_first ? g_strrstr_len(text, key - text, "alue\":\"")
                                    : (key ? strstr(key, "alue\":\"") : NULL);
    const char *end = value ? strstr(value, "\"}") : NULL;
    if (end && end > value + 6 && end - value < QS_MAX_TRACE_NAME_BYTES)
        g_string_printf(records->service, "\"service\":%.*s,", (int)(end - value) - 5, value + 6);
    g_string_truncate(records->between, 0);
}

static void release_held(Records *records, GString *out)
{
    note_service(records);
    for (const char *at = records->held->str; *at;) {
        const gsize length = strcspn(at, "\n");
        g_string_append(g_string_append_c(out, '{'), records->service->str);
        g_string_append_c(g_string_append_len(out, at + 1, (gssize)length - 1), '\n');
        at += length + (at[length] != 0);
    }
    g_string_truncate(records->held, 0);
}

static gboolean starts_resource(const Records *records, char byte)
{
    if (!records->of_spans || records->record_depth > 0 ||
        !starts_listed_object(&records->scanner, byte))
        return FALSE;
    const guint key = key_here(&records->scanner);
    return key == g_str_hash("resourceSpans") || key == g_str_hash("resource_spans") ||
           key == g_str_hash("batches");
}

static gboolean rewrite(Records *records, char byte, GString *out)
{
    Scanner *scanner = &records->scanner;
    const gboolean starts = records->record_depth == 0 && starts_listed_object(scanner, byte) &&
                            key_here(scanner) == records->wanted.key &&
                            (records->of_spans || scanner->depth == records->wanted.depth);
    if ((guchar)byte <= ' ' && !scanner->in_string)
        return TRUE;
    if (starts_resource(records, byte)) {
        release_held(records, out);
        g_string_truncate(records->service, 0);
    }
    if (!scan(scanner, byte))
        return FALSE;
    if (starts) {
        note_service(records);
        if (records->service->len > 0 || records->held->len > MAX_HELD_BYTES)
            release_held(records, out);
    }
    if (records->of_spans && records->service->len == 0 && records->held->len < 2 * MAX_HELD_BYTES)
        out = records->held;
    if (starts) {
        records->record_depth = scanner->depth;
        g_string_append(g_string_append_c(out, '{'), records->service->str);
    } else if (records->record_depth > 0) {
        g_string_append_c(out, (guchar)byte < ' ' ? ' ' : byte);
        if (scanner->depth < records->record_depth) {
            g_string_append_c(out, '\n');
            records->record_depth = 0;
        }
    } else if (records->of_spans && records->between->len < QS_DOCUMENT_HEAD) {
        g_string_append_c(records->between, byte);
    }
    return TRUE;
}

static gboolean write_records(gpointer state, QsSource *below, GString *out, GError **error)
{
    Records *records = state;
    for (const gsize before = out->len; out->len == before;) {
        char input[QS_SOURCE_HEAD];
        gsize length;
        if (!qs_source_read(below, input, sizeof input, &length, error))
            return FALSE;
        if (length == 0 && records->scanner.depth > 0)
            qs_source_warn_cut_short(below);
        if (length == 0) {
            release_held(records, out);
            break;
        }
        for (gsize i = 0; i < length; i++)
            if (!rewrite(records, input[i], out))
                return qs_refuse_nesting(error);
    }
    return TRUE;
}

static void records_free(gpointer data)
{
    Records *records = data;
    g_string_free(records->between, TRUE);
    g_string_free(records->service, TRUE);
    g_string_free(records->held, TRUE);
    g_free(records);
}

QsSource *qs_source_new_json_records(QsSource *below, QsCell head, GError **error)
{
    static const QsSourceStage stage = {.write = write_records, .free = records_free};
    Records records = {.of_spans = holds_spans(head)};
    if (records.of_spans)
        records.wanted.key = g_str_hash("spans");
    else if (!find_main_list(head, &records.wanted, error))
        return NULL;
    records.between = g_string_new(NULL);
    records.held = g_string_new(NULL);
    records.service = g_string_new(NULL);
    return qs_source_new_stage(below, &stage, g_memdup2(&records, sizeof records));
}
