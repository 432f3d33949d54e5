// SPDX-License-Identifier: GPL-3.0-or-later
/* A pattern is a list of fields, each with the text that comes before it. A field runs up to the
 * text that comes next. Apache's directives get the names that proxies/apache.c looks for. */
#include "trace/import/lines/readers.h"

#include "model/error.h"
#include "trace/import/cells/value.h"

#include <glib/gi18n.h>

#define MAX_PATTERN_BYTES 4000
#define MAX_PREFIX_WORDS 8

typedef struct {
    char *before;
    guint blanks; /* within the value, as in a date */
    gboolean is_list, is_time;
} Field;

/* The last is no field, and has only the text that ends the line. */
static Field *field_at(const QsFields *fields, guint index)
{
    return &g_array_index(fields->pattern, Field, index);
}

static void clear_field(gpointer field)
{
    g_free(((Field *)field)->before);
}

static void add_field(QsFields *fields, GString *before, const char *name, Field field)
{
    field.before = g_strdup(before->str);
    g_string_truncate(before, 0);
    g_array_append_val(fields->pattern, field);
    if (name)
        qs_fields_add(fields, name);
}

static const char *take_variable(QsFields *fields, GString *before, const char *at)
{
    const gboolean braced = *at == '{';
    const char *start = at + braced;
    for (at = start; g_ascii_isalnum(*at) || *at == '_';)
        at++;
    g_autofree char *name = g_strndup(start, at - start);
    add_field(fields, before, name,
              (Field){.blanks = g_str_equal(name, "time_local"),
                      .is_list = g_str_has_prefix(name, "upstream_"),
                      .is_time = g_str_has_prefix(name, "time_") || g_str_equal(name, "msec")});
    return at + (braced && *at == '}');
}

static char *directive_name(char letter, const char *argument)
{
    static const char *const names[128] = {
        ['a'] = "client",     ['h'] = "client",         ['l'] = "ident",         ['u'] = "user",
        ['r'] = "request",    ['s'] = "status",         ['b'] = "bytes",         ['B'] = "bytes",
        ['O'] = "bytes_sent", ['I'] = "bytes_received", ['v'] = "virtual_host",  ['p'] = "port",
        ['m'] = "method",     ['U'] = "path",           ['D'] = "time_taken_us",
    };
    if (letter == 't')
        return g_strdup(g_str_has_prefix(argument, "end") ? "end_time" : "begin_time");
    if (letter == 'T')
        return g_strconcat("time_taken_", *argument ? argument : "s", NULL);
    if (*argument)
        return g_strdup(argument);
    return names[(int)letter] ? g_strdup(names[(int)letter]) : g_strdup_printf("%%%c", letter);
}

static guint count_blanks(const char *text)
{
    guint count = 0;
    for (; *text; text++)
        count += *text == ' ';
    return count;
}

static const char *take_directive(QsFields *fields, GString *before, const char *at)
{
    at += strspn(at, "<>!,0123456789");
    const char *close = *at == '{' ? strchr(at, '}') : NULL;
    g_autofree char *argument = close ? g_strndup(at + 1, close - at - 1) : g_strdup("");
    at = close ? close + 1 : at;
    at += strspn(at, "<>");
    if (*at == '^' && g_ascii_isalpha(at[1]) &&
        g_ascii_isalpha(at[2])) { /* %^FB, which has two letters */
        g_autofree char *name = g_strdup_printf("%%%.3s", at);
        add_field(fields, before, name, (Field){0});
        return at + 3;
    }
    if (!g_ascii_isalpha(*at))
        return at;
    /* %{%F %T}t.%{msec_frac}t is one time, written in parts. */
    Field *last = fields->pattern->len > 0 ? field_at(fields, fields->pattern->len - 1) : NULL;
    if (*at == 't' && *argument && last && last->is_time && before->len <= 1 &&
        (strstr(argument, "_frac") || strchr(argument, '%'))) {
        last->blanks += count_blanks(before->str) + count_blanks(argument);
        g_string_truncate(before, 0);
        return at + 1;
    }
    g_autofree char *name = directive_name(*at, argument);
    const guint blanks = *at != 't' ? 0 : (*argument ? count_blanks(argument) : 1);
    add_field(fields, before, name, (Field){.blanks = blanks, .is_time = *at == 't'});
    return at + 1;
}

/* Takes a word of a configuration file, without its quotes. FALSE at the directive's end. */
static gboolean take_piece(const char **text, QsCell *piece)
{
    const char *at = *text + strspn(*text, " \t\r\n\\");
    while (*at == '#') {
        at += strcspn(at, "\n");
        at += strspn(at, " \t\r\n");
    }
    const char quote = *at == '"' || *at == '\'' ? *at++ : 0;
    for (piece->start = at; *at && (quote ? *at != quote : !strchr(" \t\r\n;", *at));)
        at += 1 + (*at == '\\' && at[1]);
    piece->end = at;
    *text = at + (quote && *at);
    return quote || !qs_cell_is_empty(*piece);
}

/* The format itself, out of a whole directive or of its quoted pieces. */
static char *unquote(const char *text)
{
    g_autofree char *copy = g_strstrip(g_strdup(text));
    const char *rest = copy;
    QsCell piece;
    take_piece(&rest, &piece);
    const gboolean is_nginx = qs_cell_is(piece, "log_format"),
                   is_apache = qs_cell_is(piece, "LogFormat");
    /* A format may itself start with a quoted field. */
    const gboolean is_quoted = *copy == '\'' || (*copy == '"' && !strpbrk(rest, "$%"));
    if (!is_nginx && !is_apache && !is_quoted)
        return g_steal_pointer(&copy);
    if (is_nginx)
        take_piece(&rest, &piece); /* its name */
    rest = is_quoted ? copy : rest;
    GString *joined = g_string_new(NULL);
    for (gboolean more = TRUE; more && take_piece(&rest, &piece); more = is_nginx || *copy == '\'')
        if (joined->len > 0 || strncmp(piece.start, "escape=", 7) != 0)
            g_string_append_len(joined, piece.start, piece.end - piece.start);
    return g_string_free(joined, FALSE);
}

QsFields *qs_pattern_compile(const char *text, GError **error)
{
    if (strlen(text) > MAX_PATTERN_BYTES)
        return qs_refuse_null(error, _("The log format is longer than the limit of %d bytes."),
                              MAX_PATTERN_BYTES);
    g_autofree char *pattern = unquote(text);
    g_autoptr(GString) before = g_string_new(NULL);
    g_autoptr(QsFields) fields = qs_fields_new(NULL);
    fields->pattern = g_array_new(FALSE, FALSE, sizeof(Field));
    g_array_set_clear_func(fields->pattern, clear_field);
    const gboolean is_nginx = strchr(pattern, '$') != NULL;
    for (const char *at = pattern; *at;) {
        if (is_nginx && *at == '$' && (g_ascii_isalpha(at[1]) || at[1] == '{')) {
            at = take_variable(fields, before, at + 1);
        } else if (!is_nginx && *at == '%' && at[1] != '%') {
            at = take_directive(fields, before, at + 1);
        } else {
            const gboolean escaped = at[1] && (*at == '\\' || (*at == '%' && !is_nginx));
            at += escaped;
            if (!escaped || *at != '\n') /* which goes on in the next line */
                g_string_append_c(before, escaped && *at == 't' ? '\t' : *at);
            at++;
        }
    }
    if (fields->names->len == 0 || fields->names->len > QS_MAX_LOG_COLUMNS)
        return qs_refuse_null(error,
                              _("The log format must have from 1 to %d fields, such as nginx’s "
                                "$request_time or Apache’s %%D."),
                              QS_MAX_LOG_COLUMNS);
    add_field(fields, before, NULL, (Field){0});
    return g_steal_pointer(&fields);
}

/* Whether the text found at `at` is still within one of nginx's lists, or is an escaped quote. */
static gboolean is_within(const Field *field, const char *start, const char *at)
{
    if (at > start && *at == '"') {
        const char *slashes = at;
        while (slashes > start && slashes[-1] == '\\')
            slashes--;
        return (at - slashes) % 2 == 1;
    }
    return field->is_list && at > start && *at == ' ' &&
           (at[-1] == ',' || strncmp(at, " : ", 3) == 0 ||
            (at - start > 1 && strncmp(at - 2, " :", 2) == 0));
}

/* NULL if the text that should follow is not there. */
static const char *find_field_end(const Field *field, gboolean is_last, QsCell rest)
{
    const char *next = field[1].before, *at = rest.start;
    if (!*next)
        return is_last ? rest.end : rest.start;
    for (guint i = 0; i < field->blanks; i++) {
        if (!(at = memchr(at, ' ', rest.end - at)))
            return NULL;
        at++;
    }
    while ((at = qs_cell_find((QsCell){at, rest.end}, next)) && is_within(field, rest.start, at))
        at++;
    return at;
}

/* A time that is none shows that the line is of another kind, or has a prefix. */
static gboolean fits(const Field *field, QsCell value)
{
    double ignored;
    const QsKind kind = field->is_time ? qs_cell_kind(value, &ignored) : QS_KIND_DATE;
    return kind == QS_KIND_DATE || (kind == QS_KIND_NUMBER && value.end - value.start >= 10);
}

static gboolean match(QsCell rest, const QsFields *fields, QsCell *cells)
{
    const guint count = fields->names->len;
    for (guint i = 0; i < count; i++) {
        const Field *field = field_at(fields, i);
        const gssize length = (gssize)strlen(field->before);
        if (rest.end - rest.start < length || memcmp(rest.start, field->before, length) != 0)
            return FALSE;
        rest.start += length;
        const char *end = find_field_end(field, i + 1 == count, rest);
        if (!end || !fits(field, (QsCell){rest.start, end}))
            return FALSE;
        cells[i] = (QsCell){rest.start, end};
        rest.start = end;
    }
    return TRUE;
}

static QsLineKind split_by_pattern(QsCell line, QsFields *fields, QsCell *cells)
{
    for (guint i = 0; fields->pattern && i <= MAX_PREFIX_WORDS && line.start < line.end; i++) {
        if (match(line, fields, cells))
            return QS_LINE_RECORD;
        qs_next_field(&line, ' ');
    }
    return QS_LINE_OTHER;
}

const QsLineReader qs_pattern_reader = {.split = split_by_pattern};
