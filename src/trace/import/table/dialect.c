// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/dialect.h"

#include "trace/import/table/header.h"

#define LAST_RULER_LINE 10

/* Where two split a file equally well the earlier wins, since it is the rarer inside a cell. */
static const struct {
    char separator;
    const char *key;
} separators[] = {
    {'\t', "tab"},
    {'|', "bar"},
    {';', "semicolon"},
    {',', "comma"},
    {QS_SEPARATOR_BLANKS, "space"},
    {QS_SEPARATOR_NONE, "none"},
};

const char *qs_separator_key(char separator)
{
    for (gsize i = 0; i < G_N_ELEMENTS(separators); i++)
        if (separators[i].separator == separator)
            return separators[i].key;
    return NULL;
}

/* How much the text looks like a table under this dialect; 0 if it shows no value at all. */
static double judge(const QsDialect *dialect, QsCursor text, gint64 header_line)
{
    g_autoptr(GArray) rows = qs_sample_rows(dialect, text, QS_TRIAL_ROWS);
    g_auto(QsHeader) header = qs_header_find(dialect, text, rows, header_line);
    const gboolean single = dialect->separator == QS_SEPARATOR_NONE;
    if (rows->len == 0 || (header.width < 2 && !single))
        return 0;

    double sum = 0;
    for (guint i = header.first_row; i < rows->len; i++) {
        const QsSampleRow *row = qs_row_at(rows, i);
        if (row->values > 0)
            sum += (row->count == header.width ? 1 : 0.4) +
                   0.2 * row->values / (row->values + row->labels);
    }
    double merit = sum / MAX(rows->len - header.first_row, 1);
    if (header.row.cells) {
        g_autofree char *first = qs_cell_text(header.row.cells[0]);
        /* A name that holds a separator is more likely several names. */
        if (!strpbrk(first, single ? ",;|\t" : ";|\t"))
            merit += (0.1 + 0.4 * MIN(header.known, 2)) * (sum > 0 ? 1 : 0.1);
    }
    return dialect->separator == QS_SEPARATOR_BLANKS && header.row.cells ? 0.95 * merit : merit;
}

/* Excel's first line "sep=;", which it moves past; otherwise 0. */
static char declared_separator(QsCursor *text)
{
    const char *at = text->at + (*text->at == '"');
    if (g_ascii_strncasecmp(at, "sep=", 4) != 0 || qs_is_line_end(at[4]) || at[4] == '"')
        return 0;
    qs_skip_line(text);
    return at[4];
}

static char chosen_separator(const char *key)
{
    for (gsize i = 0; key && i < G_N_ELEMENTS(separators); i++)
        if (g_str_equal(separators[i].key, key))
            return separators[i].separator;
    return 0;
}

/* Rows that all start with "#", as in "#1,0.5", are data. */
static gboolean has_comments(QsCursor text)
{
    const QsDialect dialect = {.separator = ';', .comments = TRUE};
    g_autoptr(GArray) rows = qs_sample_rows(&dialect, text, 2);
    guint numbered = 0;
    for (; rows->len < 2 && text.at < text.end; qs_skip_line(&text))
        numbered += text.at[0] == '#' && g_ascii_isdigit(text.at[1]);
    return numbered < 2;
}

/* A line of dashes that underlines the columns' names, as sacct prints without -P; or none. */
static QsCell find_ruler(QsCursor text)
{
    QsCell above = {text.at, text.at};
    for (; text.at < text.end && text.line <= LAST_RULER_LINE; qs_skip_line(&text)) {
        const QsCell line = qs_rest_of_line(text.at);
        const gssize length = line.end - line.start;
        if ((gssize)strspn(line.start, "- ") == length && g_strstr_len(line.start, length, "- -") &&
            above.start < above.end && qs_fits_ruler(above, line))
            return line;
        above = line;
    }
    return (QsCell){NULL, NULL};
}

/* sacct takes any text as its --delimiter, which shows between the first two names. */
static gboolean take_unusual_separator(const char *at, QsDialect *dialect)
{
    const char *name = at;
    while (g_ascii_isalnum(*at) || *at == '_')
        at++;
    const gsize length = strspn(at, "|;,:@~#^!$&*");
    if (!g_ascii_isalpha(*name) || length == 0 || length > sizeof dialect->separator_tail ||
        !g_ascii_isalpha(at[length]) || (length == 1 && qs_separator_key(*at)))
        return FALSE;
    /* Before a repeated comma, say, the next column just has no name. */
    if (qs_separator_key(*at) && at[1] == at[0])
        return FALSE;
    dialect->separator = *at;
    dialect->quotes = FALSE;
    memcpy(dialect->separator_tail, at + 1, length - 1);
    return TRUE;
}

static QsDialect best_dialect(QsDialect trial, QsCursor text, gint64 header_line)
{
    QsDialect best = trial;
    best.separator = QS_SEPARATOR_NONE;
    double most = 0;
    for (gsize i = 0; i <= G_N_ELEMENTS(separators); i++) {
        if (i < G_N_ELEMENTS(separators))
            trial.separator = separators[i].separator;
        else if (!take_unusual_separator(text.at, &trial))
            break;
        const gboolean occurs = trial.separator == QS_SEPARATOR_BLANKS ||
                                trial.separator == QS_SEPARATOR_NONE ||
                                memchr(text.at, trial.separator, text.end - text.at);
        const double merit = occurs ? judge(&trial, text, header_line) : 0;
        if (merit > most + 1e-9) {
            most = merit;
            best = trial;
        }
    }
    return best;
}

/* A spreadsheet that did not split the rows on opening saves each of them as one quoted cell. */
static QsDialect unwrap(QsDialect single, QsCursor text, gint64 header_line)
{
    const QsDialect wrapped =
        best_dialect((QsDialect){.comments = single.comments, .wrapped = TRUE}, text, header_line);
    g_autoptr(GArray) rows = qs_sample_rows(&wrapped, text, QS_TRIAL_ROWS);
    g_auto(QsHeader) header = qs_header_find(&wrapped, text, rows, header_line);
    if (wrapped.separator == QS_SEPARATOR_BLANKS || header.known == 0 || header.row.count < 2 ||
        header.first_row >= rows->len)
        return single;
    /* "Duration, ms" above "1,5" is one column after all. */
    const gboolean is_phrase = header.width == 2 && header.row.cells[1].start[-1] == ' ';
    return !is_phrase && qs_row_at(rows, header.first_row)->count == header.width ? wrapped
                                                                                  : single;
}

/* From the top of the text, the trial rows could all be titles. */
static void skip_to_far_header(QsCursor *text, gint64 header_line)
{
    QsCursor header = *text;
    while (header.at < header.end && (gint64)header.line < header_line)
        qs_skip_line(&header);
    if (header_line > QS_MAX_TITLE_ROWS && header.at < header.end)
        *text = header;
}

QsDialect qs_dialect_find(QsCursor *text, const char *separator, gint64 header_line,
                          gboolean *guessed)
{
    const char chosen = chosen_separator(separator), declared = declared_separator(text);
    skip_to_far_header(text, header_line);
    QsDialect dialect = {chosen ? chosen : declared, .quotes = TRUE,
                         .comments = has_comments(*text), .ruler = find_ruler(*text)};
    *guessed = dialect.separator == 0;
    if (!*guessed)
        return dialect;
    dialect = best_dialect(dialect, *text, header_line);
    return dialect.separator == QS_SEPARATOR_NONE && *text->at == '"'
               ? unwrap(dialect, *text, header_line)
               : dialect;
}
