// SPDX-License-Identifier: GPL-3.0-or-later
/* The cheapest breaks win. A line costs 1, plus the square of its share of the limit, which makes
 * the lines even. */
#include "plot/line-breaks.h"

#include <math.h>
#include <string.h>

#define PLAIN_BREAK 0.3
#define BAD_BREAK 10.0
#define MAX_SYMBOL_LENGTH 3 /* in characters, as of "ms" or "p" */

static gboolean is_operator(const char *word)
{
    static const char *const operators[] = {"/", "=", "÷", "×", "±",    "+",    "−", "–",
                                            "≈", "≤", "≥", "%", "&lt;", "&gt;", NULL};
    return g_strv_contains(operators, word);
}

static gboolean is_short(const char *word)
{
    g_autofree char *bare = g_strndup(word, strcspn(word, ",;:)"));
    return g_utf8_strlen(bare, -1) <= MAX_SYMBOL_LENGTH;
}

static gboolean is_in_brackets(char *const *words, guint next)
{
    int depth = 0;
    for (guint i = 0; i < next; i++)
        for (const char *at = words[i]; *at; at++)
            depth += (*at == '(') - (*at == ')');
    return depth > 0;
}

/* Of a break before this word. */
static double break_cost(char *const *words, guint next)
{
    const char *before = words[next - 1], *after = words[next];
    const char last = *before ? before[strlen(before) - 1] : ' ';
    const gboolean stranded = !words[next + 1] && is_short(after + (*after == '('));
    if (is_operator(before) || is_operator(after) || stranded)
        return BAD_BREAK;
    if (is_in_brackets(words, next))
        return 3 * PLAIN_BREAK;
    if (strchr(",;:", last) || *after == '(')
        return 0;
    /* A number stays with its name and its unit: "load 0.9", "50 ms". */
    if (g_ascii_isdigit(*after) || (g_ascii_isdigit(last) && is_short(after)))
        return BAD_BREAK / 2;
    return PLAIN_BREAK;
}

typedef struct {
    double cost;
    guint start; /* of the last line */
} Best;

char *qs_break_lines(char *const *words, const double *widths, double space, double limit,
                     int max_lines)
{
    const guint count = g_strv_length((char **)words), stride = count + 1;
    /* best[lines * stride + end] sets the words before `end` on so many lines. */
    g_autofree Best *best = g_new0(Best, (gsize)(max_lines + 1) * stride);
    for (guint i = 1; i < (max_lines + 1) * stride; i++)
        best[i].cost = INFINITY;

    guint chosen = 0;
    for (guint lines = 1; lines <= (guint)max_lines; lines++) {
        for (guint start = 0; start < count; start++) {
            const double before =
                best[(lines - 1) * stride + start].cost + (start ? break_cost(words, start) : 0);
            double width = widths[start];
            for (guint end = start + 1; end <= count && width <= limit; end++) {
                const double cost = before + 1 + pow(width / limit, 2);
                if (cost < best[lines * stride + end].cost)
                    best[lines * stride + end] = (Best){cost, start};
                width += end < count ? space + widths[end] : 0;
            }
        }
        if (best[lines * stride + count].cost < best[chosen * stride + count].cost)
            chosen = lines;
    }
    if (chosen == 0)
        return NULL;

    GString *text = g_string_new(NULL);
    for (guint word = count, end = count; word-- > 0;) {
        const gboolean leads = best[chosen * stride + end].start == word;
        g_string_prepend(text, words[word]);
        g_string_prepend(text, word == 0 ? "" : leads ? "\u2028" : " ");
        end = leads ? word : end;
        chosen -= leads;
    }
    return g_string_free(text, FALSE);
}
