// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/format.h"

#include "model/error.h"

#include "study/study.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MAX_NAMED_VALUES 6

#define NO_VALUE "–"
#define NO_BREAK_SPACE "\u00a0"
#define THIN_SPACE "\u202f"
#define MIN_PLAIN 1e-4 /* outside these, a number gets an exponent */
#define MAX_PLAIN 1e9
#define MIN_UNITS 0.01 /* outside these, a time leaves the unit of its neighbours */
#define MAX_UNITS 1e4
#define NO_CHANCE 1e-9   /* a relative margin below this is only rounding */
#define MIN_MARGIN 1e-4  /* the least that is claimed */
#define WIDE_MARGIN 0.01 /* from here on, whole percents and three digits say all there is */
#define MIN_ERROR 1e-15
#define MIN_CHANGE 1e-6 /* less is within the methods' own error */

typedef struct {
    const char *symbol;
    double seconds;
    double used_from;
    const char *aliases[5];
} TimeUnit;

static const TimeUnit time_units[] = {
    {"ns", 1e-9, 0, {0}},
    {"µs", 1e-6, 1e-6, {"us", "μs"}},
    {"ms", 1e-3, 1e-3, {0}},
    {"s", 1, 1, {"sec", "second", "seconds"}},
    {"min", 60, 1000, {"m", "minute", "minutes"}},
    {"h", 3600, 2 * 3600, {"hour", "hours"}},
    /* Translators: a unit, as in "17.8 days"; an abbreviation will do. */
    {N_("days"), 86400, 5 * 86400, {"d", "day"}},
};

static const TimeUnit *unit_for(double seconds)
{
    const double size = isfinite(seconds) && seconds != 0 ? fabs(seconds) : 1;
    gsize index = G_N_ELEMENTS(time_units) - 1;
    /* What rounds to "1000 ms" reads better as "1 s". */
    while (size < time_units[index].used_from * (1 - 5e-4))
        index--;
    return &time_units[index];
}

double qs_round_to_digits(double value, int digits)
{
    g_autofree char *scientific = g_strdup_printf("%.*e", digits - 1, value);
    return strtod(scientific, NULL) + 0.0;
}

char *qs_format_number(double value, int digits)
{
    if (isnan(value))
        return g_strdup(NO_VALUE);
    if (isinf(value))
        return g_strdup(_("infinite"));

    const double rounded = qs_round_to_digits(value, digits);
    if (rounded == 0 || (fabs(rounded) >= MIN_PLAIN && fabs(rounded) < MAX_PLAIN))
        return g_strdup_printf("%.*g", MAX(digits, 9), rounded);

    g_autofree char *scientific = g_strdup_printf("%.*e", digits - 1, value);
    char *exponent = strchr(scientific, 'e');
    *exponent = '\0';
    return g_strdup_printf("%.*ge%ld", digits, strtod(scientific, NULL),
                           strtol(exponent + 1, NULL, 10));
}

char *qs_format_time_like(double seconds, double typical, int digits)
{
    if (!isfinite(seconds))
        return qs_format_number(seconds, digits);
    const double units = fabs(seconds) / unit_for(typical)->seconds;
    const gboolean apart = units > 0 && (units < MIN_UNITS || units >= MAX_UNITS);
    const TimeUnit *unit = unit_for(apart ? seconds : typical);
    g_autofree char *number = qs_format_number(seconds / unit->seconds, digits);
    return g_strconcat(number, NO_BREAK_SPACE, _(unit->symbol), NULL);
}

char *qs_format_time(double seconds, int digits)
{
    return qs_format_time_like(seconds, seconds, digits);
}

char *qs_format_percent(double share, int digits)
{
    g_autofree char *number = qs_format_number(100 * share, digits);
    /* Translators: a percentage */
    return isfinite(share) ? g_strdup_printf(_("%s%%"), number) : g_steal_pointer(&number);
}

char *qs_format_change(double change)
{
    change = fabs(change) < MIN_CHANGE ? 0 : change;
    g_autofree char *size = qs_format_percent(fabs(change), 2);
    return g_strconcat(change > 0 ? "+" : change < 0 ? "−" : "", size, NULL);
}

int qs_leading_nines(double share)
{
    return share > 0 && share < 1 ? (int)-log10(1 - share) : 0;
}

char *qs_format_load(double load)
{
    return qs_format_number(load, 3 + qs_leading_nines(load));
}

char *qs_format_count(double count)
{
    if (!(fabs(count) < 1e15))
        return qs_format_number(count, 4);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%.0f", count);
    /* Spaces group the digits, since a comma or a point would read as a fraction somewhere. */
    if (fabs(count) >= 10000) {
        for (gssize at = (gssize)text->len - 3; at > (count < 0); at -= 3)
            g_string_insert(text, at, THIN_SPACE);
    }
    return g_string_free(text, FALSE);
}

/* What is a rounding error above a round number stays at that. */
static double round_up(double value, double step)
{
    return ceil(value / step - 1e-9) * step;
}

static double round_up_to_digits(double value, int digits)
{
    return value > 0 && isfinite(value) ? round_up(value, pow(10, floor(log10(value)) + 1 - digits))
                                        : value;
}

char *qs_format_bound(double share)
{
    return qs_format_percent(round_up_to_digits(MAX(MIN_MARGIN, share), 2), 2);
}

char *qs_format_estimate(QsEstimate time)
{
    const double share = time.margin / time.value;
    const int digits = share >= WIDE_MARGIN ? 3 : 4;
    g_autofree char *value = qs_format_time(time.value, digits);
    if (!(share > NO_CHANCE))
        return g_steal_pointer(&value);
    const double units = time.value / unit_for(time.value)->seconds;
    const double shown = qs_round_to_digits(units, digits);
    const double whole = fmax((share * units + fabs(shown - units)) / shown, MIN_MARGIN);
    g_autofree char *margin = qs_format_percent(
        whole < WIDE_MARGIN ? round_up_to_digits(whole, 1) : round_up(whole, WIDE_MARGIN), 9);
    return g_strdup_printf("%s ± %s", value, margin);
}

char *qs_format_error(double relative)
{
    return qs_format_number(round_up_to_digits(MAX(MIN_ERROR, relative), 1), 1);
}

void qs_report_set_method(QsReport *report, const char *label, double error_estimate)
{
    g_autofree char *estimate = qs_format_error(error_estimate);
    report->method = g_strdup_printf(_("Method: %s."), _(label));
    if (!isnan(error_estimate))
        report->accuracy = g_strdup_printf(_("Estimated relative error: %s."), estimate);
}

/* The text without its spaces of any width, and with ASCII's minus. */
static char *tidy(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *tidied = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (!g_unichar_isspace(letter))
            g_string_append_unichar(tidied, letter == 0x2212 ? '-' : g_unichar_tolower(letter));
    }
    return g_string_free(tidied, FALSE);
}

/* Returns what follows the number, or NULL if there is no number. */
static const char *read_leading_number(const char *text, double *value)
{
    char *plain_end = NULL;
    char *local_end = NULL;
    const double plain = g_ascii_strtod(text, &plain_end);
    const double local = strtod(text, &local_end);
    const char *end = MAX(plain_end, local_end);
    *value = local_end > plain_end ? local : plain;
    return end > text && isfinite(*value) && !strchr(text, 'x') ? end : NULL;
}

gboolean qs_read_number(const char *text, double *value, GError **error)
{
    g_autofree char *tidied = tidy(text);
    double number = 0;
    const char *rest = read_leading_number(tidied, &number);
    if (!rest || (*rest && strcmp(rest, "%") != 0))
        return qs_refuse(error, _("“%s” is not a number."), text);
    *value = *rest ? number / 100 : number;
    return TRUE;
}

gboolean qs_read_time(const char *text, double *seconds, GError **error)
{
    g_autofree char *tidied = tidy(text);
    double number = 0;
    const char *rest = read_leading_number(tidied, &number);
    for (gsize i = 0; rest && i < G_N_ELEMENTS(time_units); i++) {
        const TimeUnit *unit = &time_units[i];
        g_autofree char *translated = tidy(_(unit->symbol));
        if (strcmp(*rest ? rest : "s", unit->symbol) == 0 || strcmp(rest, translated) == 0 ||
            g_strv_contains(unit->aliases, rest)) {
            /* Dividing makes "300 ms" the same number as 0.3. */
            *seconds =
                unit->seconds < 1 ? number / round(1 / unit->seconds) : number * unit->seconds;
            return TRUE;
        }
    }
    return qs_refuse(error, _("“%s” is not a time. Write it as 200 ms, 30 s, 5 min or 2 h."), text);
}

void qs_report_add_load_heading(QsReport *report, const QsProject *project)
{
    g_autofree char *load = qs_format_load(qs_project_number(project, "load"));
    g_autofree char *heading = g_strdup_printf(_("At load %s"), load);
    qs_report_add_row(report, heading);
}

char *qs_format_response_title(const char *percentile)
{
    /* Translators: %s is a percentile, such as p99 */
    return percentile ? g_strdup_printf(_("%s response time"), percentile)
                      : g_strdup(_("Mean response time"));
}

void qs_axis_set_time(QsAxis *axis, const char *title, QsScale scale, double typical)
{
    const TimeUnit *unit = unit_for(typical);
    qs_axis_set(axis, title, scale);
    qs_axis_set_unit(axis, _(unit->symbol), unit->seconds);
}

void qs_axis_set_percent(QsAxis *axis, const char *title)
{
    qs_axis_set(axis, title, QS_SCALE_LINEAR);
    qs_axis_set_unit(axis, "%", 0.01);
}

gboolean qs_probes_only_one(const QsProject *project)
{
    gsize count = 0;
    const double *d = qs_project_numbers(project, "d", &count);
    return d[count - 1] == 1;
}

char *qs_one_probe_finding(void)
{
    return g_strdup(_("With d = 1 a job has no choice of server, so the policies are all the same "
                      "as random routing."));
}

char *qs_format_sizes(const QsProject *project)
{
    if (!qs_project_sizes_from_trace(project))
        return qs_size_describe(qs_project_size(project));
    const QsTrace *trace = qs_project_trace(project);
    return trace == qs_project_whole_trace(project)
               ? g_strdup(qs_trace_name(trace))
               : g_strdup_printf(_("part of %s"), qs_trace_name(trace));
}

char *qs_format_scenario(const QsProject *project, gboolean with_load)
{
    g_autofree char *sizes = qs_format_sizes(project);
    g_autofree char *load = qs_format_load(qs_project_number(project, "load"));
    return with_load ? g_strdup_printf(_("Job sizes: %s; load %s"), sizes, load)
                     : g_strdup_printf(_("Job sizes: %s"), sizes);
}

static void append_setting(GString *text, const QsProject *project, const QsOption *option)
{
    gsize count = option->kind == QS_OPTION_NUMBER;
    const double number = count > 0 ? qs_project_number(project, option->key) : 0;
    const double *numbers = option->kind == QS_OPTION_NUMBERS
                                ? qs_project_numbers(project, option->key, &count)
                                : &number;
    g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "", _(option->label));
    /* The first few of a long list may all be 1. */
    double ends[2];
    const gboolean is_long = count > MAX_NAMED_VALUES;
    if (is_long) {
        gsl_stats_minmax(&ends[0], &ends[1], numbers, 1, count);
        numbers = ends;
        count = ends[0] < ends[1] ? 2 : 1;
    }
    for (gsize i = 0; i < count; i++) {
        g_autofree char *value = option->flags & QS_OPTION_TIME ? qs_format_time(numbers[i], 3)
                                                                : qs_format_number(numbers[i], 6);
        g_string_append_printf(text, "%s%s", i == 0 ? ": " : is_long ? " … " : " / ", value);
    }
}

char *qs_format_cluster(const QsProject *project)
{
    const guint flags = qs_project_study(project)->flags;
    const gboolean taken = flags & QS_STUDY_USES_CLUSTER;
    GString *text = g_string_new(NULL);
    const QsOption *option = NULL;
    for (gsize i = 0; (option = qs_project_option_at(i)); i++) {
        if (!(option->flags & QS_OPTION_CLUSTER) ||
            (flags & QS_STUDY_OWN_SPEEDS && g_str_equal(option->key, "speeds")) ||
            (taken ? !qs_study_shows_option(project, option)
                   : option->applies && !option->applies(project)))
            continue;
        g_autoptr(GVariant) initial = qs_option_parse(option, option->initial, NULL);
        if (!g_variant_equal(qs_project_value(project, option->key), initial))
            append_setting(text, project, option);
    }
    return g_string_free(text, text->len == 0);
}

const char *qs_logged_times_warning(void)
{
    return _("The logged times are taken as job sizes. They may include queueing inside the "
             "servers, and the advice is then too cautious.");
}

char *qs_format_stretch(const QsScenario *scenario)
{
    if (scenario->arrivals != QS_ARRIVALS_RECORDED || scenario->traffic > 0)
        return NULL;
    QsScenario paced = *scenario;
    paced.traffic = 1;
    const double stretch = qs_scenario_load(&paced) / qs_scenario_load(scenario);
    if (fabs(stretch - 1) < 0.01)
        return NULL;
    g_autofree char *factor = qs_format_number(stretch, 3);
    g_autofree char *load = qs_format_number(qs_scenario_load(&paced), 3);
    return g_strdup_printf(_("To reach this load, the trace’s gaps and bursts were made %s times "
                             "as long. At its own pace it would give these servers a load of %s."),
                           factor, load);
}
