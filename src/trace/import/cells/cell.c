// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/cells/cell.h"

/* Blanks, NULs, DOS's end of file, no-break spaces, and the byte-order marks that joining files
 * leaves inside them. */
QsCell qs_cell_trim(QsCell cell)
{
    while (cell.start < cell.end &&
           !(g_ascii_isalnum(*cell.start) && g_ascii_isalnum(cell.end[-1]))) {
        const gssize length = cell.end - cell.start;
        if (g_ascii_isspace(*cell.start))
            cell.start++;
        else if (g_ascii_isspace(cell.end[-1]) || cell.end[-1] == 0 || cell.end[-1] == '\032')
            cell.end--;
        else if (length >= 2 && memcmp(cell.start, "\xc2\xa0", 2) == 0)
            cell.start += 2;
        else if (length >= 2 && memcmp(cell.end - 2, "\xc2\xa0", 2) == 0)
            cell.end -= 2;
        else if (length >= 3 && memcmp(cell.start, "\xef\xbb\xbf", 3) == 0)
            cell.start += 3;
        else
            break;
    }
    return cell;
}

gboolean qs_cell_is(QsCell cell, const char *text)
{
    const gsize length = strlen(text);
    if ((gsize)(cell.end - cell.start) < length)
        return FALSE;
    cell = qs_cell_trim(cell);
    return (gsize)(cell.end - cell.start) == length &&
           g_ascii_strncasecmp(cell.start, text, length) == 0;
}

gboolean qs_cell_is_any(QsCell cell, const char *const *texts)
{
    cell = qs_cell_trim(cell);
    const int first = cell.start < cell.end ? *cell.start | 0x20 : 0x20; /* in either case */
    while (*texts && ((**texts | 0x20) != first || !qs_cell_is(cell, *texts)))
        texts++;
    return *texts != NULL;
}

gboolean qs_cell_matches(QsCell cell, const char *text)
{
    const gssize stem = (gssize)strlen(text) - 1;
    if (stem < 0 || text[stem] != '*')
        return qs_cell_is(cell, text);
    return cell.end - cell.start >= stem && memcmp(cell.start, text, stem) == 0;
}

const char *qs_cell_find(QsCell cell, const char *text)
{
    const gssize length = (gssize)strlen(text);
    for (const char *at = cell.start; cell.end - at >= length; at++) {
        at = memchr(at, *text, cell.end - at - length + 1);
        if (!at || memcmp(at, text, length) == 0)
            return at;
    }
    return NULL;
}

gboolean qs_cell_is_digits(QsCell cell, int least, int most)
{
    if (cell.end - cell.start < least || cell.end - cell.start > most)
        return FALSE;
    while (cell.start < cell.end && g_ascii_isdigit(*cell.start))
        cell.start++;
    return cell.start == cell.end;
}

/* The number in the hexadecimal digits after a backslash and its letter; −1 if they are not there.
 */
static int escaped_code(const char *at, const char *end, char letter, int digits)
{
    if (end - at < 2 + digits || at[0] != '\\' || at[1] != letter)
        return -1;
    int code = 0;
    for (int i = 0; i < digits && code >= 0; i++)
        code = g_ascii_isxdigit(at[2 + i]) ? 16 * code + g_ascii_xdigit_value(at[2 + i]) : -1;
    return code;
}

void qs_cell_unescape(QsCell cell, GString *bytes)
{
    static const char letters[] = "ntr\"\\/", meanings[] = "\n\t\r\"\\/";
    for (const char *at = cell.start; at < cell.end; at++) {
        const int byte = escaped_code(at, cell.end, 'x', 2),
                  unit = escaped_code(at, cell.end, 'u', 4);
        const char *letter =
            *at == '\\' && at + 1 < cell.end && at[1] ? strchr(letters, at[1]) : NULL;
        if (unit > 0) {
            const int low = unit >> 10 == 0x36 ? escaped_code(at + 6, cell.end, 'u', 4) : 0;
            const gboolean paired = low > 0 && low >> 10 == 0x37;
            const gunichar code = paired ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : unit;
            g_string_append_unichar(bytes, g_unichar_validate(code) ? code : 0xfffd);
            at += paired ? 11 : 5;
        } else if (byte > 0) {
            g_string_append_c(bytes, (char)byte);
            at += 3;
        } else {
            g_string_append_c(bytes, letter ? meanings[letter - letters] : (*at ? *at : ' '));
            at += letter != NULL;
        }
    }
}

void qs_cell_copy(QsCell cell, GString *bytes)
{
    const gboolean quoted = cell.start < cell.end && cell.start[-1] == '"';
    cell = qs_cell_trim(cell);
    g_string_truncate(bytes, 0);
    for (const char *at = cell.start; at < cell.end; at++) {
        g_string_append_c(bytes, *at ? *at : ' ');
        at += quoted && at + 1 < cell.end && at[0] == '"' && at[1] == '"';
    }
}

char *qs_bytes_to_text(const char *bytes)
{
    if (g_utf8_validate(bytes, -1, NULL))
        return g_strdup(bytes);
    char *text = g_convert(bytes, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return text ? text : g_utf8_make_valid(bytes, -1);
}

char *qs_cell_text(QsCell cell)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    qs_cell_copy(cell, bytes);
    return qs_bytes_to_text(bytes->str);
}
