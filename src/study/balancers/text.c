// SPDX-License-Identifier: GPL-3.0-or-later
/* The answer in words and as a table, for the command and the panel alike. */
#include "study/balancers/whatif.h"

#include "study/common/format.h"
#include "study/policy/settings.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3
#define SMALL_GAP 0.1

char *qs_forecast_name(const QsWhatIf *answer, const QsForecast *forecast)
{
    if (forecast == &answer->logged)
        return g_strdup(_("As logged"));
    if (forecast == &answer->bound)
        return g_strdup(_("Late binding, after a rewrite"));
    return qs_policy_name(forecast->policy, answer->question.scenario.d);
}

char *qs_forecast_setting(const QsWhatIf *answer, const QsForecast *forecast)
{
    const QsWhatIfQuestion *question = &answer->question;
    return qs_setting_in_full(forecast->policy, question->running, &question->scenario,
                              question->recovery ? question->recovery->names : NULL);
}

static char *time_of(const QsForecast *forecast, QsMetric metric)
{
    return qs_format_time(forecast->times.statistics[metric].value, DIGITS);
}

/* As in "on your 12 servers". */
static char *describe_case(const QsWhatIf *answer)
{
    const QsScenario *scenario = &answer->question.scenario;
    const QsRecovery *recovery = answer->question.recovery;
    const guint n = scenario->servers;
    g_autofree char *count = qs_format_count(n);
    g_autofree char *servers = g_strdup_printf(
        recovery && recovery->recovered && answer->rebuilt
            ? ngettext("on %s server as you changed it", "on %s servers as you changed them", n)
        : recovery && recovery->servers == n && !answer->rebuilt
            ? ngettext("on your %s server", "on your %s servers", n)
            : ngettext("on %s server", "on %s servers", n),
        count);
    if (scenario->traffic == 1)
        return g_steal_pointer(&servers);
    g_autofree char *pace = qs_format_number(scenario->traffic + scenario->rate, DIGITS + 1);
    /* Translators: the first %s is as in “on 12 servers”. */
    return g_strdup_printf(scenario->traffic > 0 ? _("%s at %s times the traffic")
                                                 : _("%s at a rate of %s a second"),
                           servers, pace);
}

static char *describe_overload(const QsWhatIf *answer, const char *where)
{
    const double load = qs_scenario_load(&answer->stream->scenario);
    g_autofree char *number = qs_format_load(load);
    if (answer->question.may_include_queueing)
        return g_strdup_printf(_("This log cannot rank the balancers %s: taken as job sizes, its "
                                 "times give a load of %s. If a server runs several requests at "
                                 "once, give its workers."),
                               where, number);
    return load >= 1 ? g_strdup_printf(_("No balancer could keep up %s: the load would be %s."),
                                       where, number)
                     : g_strdup_printf(_("None of these balancers could keep up %s."), where);
}

/* What the log itself shows is the better starting point, where it tells the same story. */
static const QsForecast *starting_point(const QsWhatIf *answer, const QsForecast *best,
                                        QsMetric metric)
{
    QsMetric missed;
    const double to = best->times.statistics[metric].value;
    return answer->as_logged && answer->model.policy && !qs_whatif_disagrees(answer, &missed) &&
                   (answer->logged.times.statistics[metric].value > to) ==
                       (answer->current.times.statistics[metric].value > to)
               ? &answer->logged
               : &answer->current;
}

static char *compare_with_current(const QsWhatIf *answer, const QsForecast *best, QsMetric metric,
                                  const char *where)
{
    const QsForecast *current = &answer->current;
    g_autofree char *name = qs_forecast_name(answer, best), *to = time_of(best, metric);
    g_autofree char *in_use = qs_forecast_name(answer, current);
    g_autofree char *from = time_of(starting_point(answer, best, metric), metric);
    if (current->overload)
        return g_strdup_printf(_("%s could not keep up %s, but %s would, with %s at %s."), in_use,
                               where, name, qs_metric_phrase(metric), to);
    if (qs_forecast_beats(best, current, metric))
        return g_strdup_printf(_("%s would cut %s from %s to %s %s."), name,
                               qs_metric_phrase(metric), from, to, where);
    if (qs_forecast_beats(current, best, metric))
        return g_strdup_printf(_("%s would raise %s from %s to %s %s."), name,
                               qs_metric_phrase(metric), from, to, where);
    return g_strdup_printf(_("No setting here clearly beats %s, which has %s at %s %s."), in_use,
                           qs_metric_phrase(metric), from, where);
}

static char *advise(const QsWhatIf *answer, const QsForecast *const *ranked, gsize count,
                    QsMetric metric)
{
    const QsForecast *best = ranked[0];
    g_autofree char *where = describe_case(answer);
    g_autofree char *name = qs_forecast_name(answer, best), *time = time_of(best, metric);
    if (best->overload)
        return describe_overload(answer, where);
    if (isnan(qs_forecast_estimate(best, metric).margin))
        return g_strdup_printf(_("There are too few requests to judge a balancer by %s."),
                               qs_metric_phrase(metric));
    if (answer->current.policy && !answer->question.may_include_queueing)
        return compare_with_current(answer, best, metric, where);
    if (count == 1)
        return g_strdup_printf(_("%s would have %s at %s %s."), name, qs_metric_phrase(metric),
                               time, where);
    for (gsize i = 1; i < count; i++)
        if (qs_forecast_beats(best, ranked[i], metric))
            return g_strdup_printf(_("%s ranks first %s, with %s at %s."), name, where,
                                   qs_metric_phrase(metric), time);
    return g_strdup_printf(_("These balancers all tie %s, with %s near %s."), where,
                           qs_metric_phrase(metric), time);
}

/* Takes the advice, and says what it rests on if that is less than it should be. */
static char *qualify(const QsWhatIf *answer, char *advice, gboolean has_times)
{
    g_autofree char *taken = advice;
    g_autofree char *used = qs_format_count((double)answer->stream->used);
    QsMetric missed;
    /* Translators: in these three, the last %s is a whole sentence. */
    if (answer->question.may_include_queueing && has_times)
        return g_strdup_printf(_("If the logged times hold no queueing: %s"), advice);
    if (qs_whatif_disagrees(answer, &missed))
        return g_strdup_printf(_("In a model that misses your log: %s"), advice);
    if (!answer->stream->whole && answer->stream->used > 0)
        return g_strdup_printf(_("From the first %s requests only: %s"), used, advice);
    return g_steal_pointer(&taken);
}

/* Takes the finding. */
static char *add_servers_needed(char *finding, const QsWhatIf *answer, const QsForecast *best)
{
    if (!best->sizing || best->sizing->found.at == 0)
        return finding;
    const gulong n = (gulong)best->sizing->found.at;
    g_autofree char *taken = finding, *name = qs_forecast_name(answer, best);
    g_autofree char *count = qs_format_count((double)n);
    g_autofree char *needed = g_strdup_printf(
        ngettext("%s meets the target on %s server.", "%s meets the target on %s servers.", n),
        name, count);
    return g_strjoin(" ", finding, needed, NULL);
}

static void state_doubts(const QsWhatIf *answer, QsReport *report)
{
    const QsRecovery *recovery = answer->question.recovery;
    QsMetric missed;
    if (qs_whatif_disagrees(answer, &missed)) {
        g_autofree char *name = qs_forecast_name(answer, &answer->model);
        g_autofree char *model = time_of(&answer->model, missed);
        g_autofree char *logged = time_of(&answer->logged, missed);
        qs_report_warn(report,
                       _("The model disagrees with your log: under %s it has %s at %s, and the log "
                         "has %s. Check the balancer in use, the workers and the number of "
                         "balancers before you follow any advice."),
                       name, qs_metric_phrase(missed), model, logged);
    }
    if (recovery && recovery->recovered && !answer->question.running)
        qs_report_warn(report, "%s",
                       _("The log does not show which balancer is in use, so the model has not "
                         "been checked against it. Name that balancer to have it checked."));
    if (recovery)
        qs_sentences_add_all(report->warnings, recovery->doubts);
    else if (answer->question.may_include_queueing)
        qs_report_warn(report, "%s", qs_logged_times_warning());
    if (answer->question.servers_guessed)
        qs_report_warn(report, "%s",
                       _("The number of servers is not known, so this is for one that would carry "
                         "the traffic. Give your own."));
    report->n_cautions = report->warnings->len;
}

static void add_warnings(const QsWhatIf *answer, const QsForecast *const *ranked, gsize count,
                         QsReport *report)
{
    const QsStream *stream = answer->stream;
    const QsRecovery *recovery = answer->question.recovery;
    gboolean best_missed = FALSE; /* the target; it then goes without saying for the rest */
    qs_sentences_add_all(report->warnings, answer->warnings);
    for (gsize i = 0; i < count; i++) {
        const QsForecast *row = ranked[i];
        g_autofree char *name = qs_forecast_name(answer, row);
        if (row->overload && !answer->bound.overload && !answer->question.may_include_queueing)
            qs_report_warn(report, "%s: %s", name, row->overload);
        const gboolean missed = row->sizing && row->sizing->found.at == 0;
        if (missed && answer->question.may_include_queueing)
            qs_report_warn(report, "%s",
                           _("The logged times themselves miss the target. They may include "
                             "queueing, so more servers may still meet it."));
        else if (row->sizing && !(missed && best_missed))
            qs_sentences_add(report->warnings, row->sizing->doubt);
        best_missed |= missed && i == 0;
    }
    if (ranked[0]->policy->setting == qs_haproxy_maxconn_setting && recovery &&
        recovery->certainty[QS_FOUND_CORES].sureness < QS_SURENESS_SURE && !ranked[0]->overload)
        qs_report_warn(report, "%s",
                       _("The log does not prove how many requests a server can run at full speed. "
                         "Set maxconn to the true number: a lower one leaves cores idle."));
    if (answer->complete && stream->unsettled)
        qs_report_warn(report, "%s",
                       _("At this load the queues take longer to settle than was simulated, so "
                         "the times may be far too low."));
    if (isinf(qs_size_scv(stream->scenario.size)))
        qs_report_warn(report, "%s",
                       _("These job sizes have infinite variance, so rare huge jobs decide the "
                         "mean: it may grow without end, and its interval cannot be trusted. Rely "
                         "on the percentiles."));
}

static void describe_method(const QsWhatIf *answer, QsReport *report)
{
    const QsStream *stream = answer->stream;
    const QsRecording *jobs = &stream->scenario.recording;
    g_autofree char *count = qs_format_count((double)(jobs->n_jobs - stream->warm_up));
    g_autofree char *load = qs_format_load(qs_scenario_load(&stream->scenario));
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    _("Every balancer was simulated on the same %s requests, at a load of %s."),
                    count, load);
    if (!answer->bound.overload) /* or else every balancer is, and none has a figure */
        /* xgettext:no-c-format */
        report->accuracy = g_strdup(_("The ± figures are 95% intervals for traffic like this."));
    QsMetric missed;
    if (answer->model.policy && !qs_whatif_disagrees(answer, &missed)) {
        g_autofree char *name = qs_forecast_name(answer, &answer->model);
        g_autofree char *model = time_of(&answer->model, QS_METRIC_P99);
        g_autofree char *logged = time_of(&answer->logged, QS_METRIC_P99);
        g_string_append_c(text, ' ');
        const double miss = answer->model.times.statistics[QS_METRIC_P99].value /
                            answer->logged.times.statistics[QS_METRIC_P99].value;
        g_string_append_printf(text,
                               fabs(miss - 1) < SMALL_GAP
                                   ? _("The model agrees with your log: under %s it has p99 at %s, "
                                       "and the log has %s.")
                                   : _("Under %s the model has p99 at %s, and your log has %s. "
                                       "In a log like this, chance can explain the gap."),
                               name, model, logged);
    }
    report->method = g_string_free(text, FALSE);
}

static char *format_estimate(const QsWhatIf *answer, const QsForecast *forecast, QsMetric metric)
{
    const QsEstimate time = qs_forecast_estimate(forecast, metric);
    if (forecast->overload)
        return qs_format_number(NAN, 0);
    return forecast == &answer->logged ? qs_format_time(time.value, DIGITS)
                                       : qs_format_estimate(time);
}

static char *format_standing(const QsWhatIf *answer, const QsForecast *row, const QsForecast *best,
                             QsMetric metric)
{
    if (row->overload)
        return g_strdup(answer->question.may_include_queueing ? _("not known") : _("overloaded"));
    if (best->overload || isnan(qs_forecast_estimate(best, metric).margin))
        return g_strdup("");
    if (row == best)
        return g_strdup(_("best"));
    const double gap =
        qs_forecast_estimate(row, metric).value / qs_forecast_estimate(best, metric).value - 1;
    g_autofree char *change = qs_format_change(gap);
    if (qs_forecast_beats(best, row, metric) || qs_forecast_beats(row, best, metric))
        return g_steal_pointer(&change);
    return fabs(gap) < SMALL_GAP ? g_strdup(_("tie"))
                                 : g_strdup_printf(_("%s, may be chance"), change);
}

static void add_row(const QsWhatIf *answer, const QsForecast *row, const QsForecast *best,
                    QsMetric metric, QsReport *report)
{
    const gboolean logged = row == &answer->logged, bound = row == &answer->bound;
    const gboolean in_use = !logged && !bound && row->policy == answer->question.running;
    g_autofree char *name = qs_forecast_name(answer, row);
    g_autofree char *label = in_use ? g_strdup_printf(_("%s (in use)"), name) : g_strdup(name);
    qs_report_add_row(report, label);
    qs_report_take_cell(report, format_estimate(answer, row, QS_METRIC_MEAN));
    qs_report_take_cell(report, format_estimate(answer, row, metric ? metric : QS_METRIC_P99));
    qs_report_take_cell(report, logged ? g_strdup("") : format_standing(answer, row, best, metric));
    if (answer->question.target.time > 0)
        qs_report_take_cell(report, !row->sizing ? g_strdup("")
                                    : row->sizing->found.at == 0
                                        ? qs_format_number(NAN, 0)
                                        : qs_format_count(row->sizing->found.at));

    if (!logged && !bound)
        qs_report_offer_setting(report, qs_forecast_setting(answer, row),
                                (int)report->table->len - 1, FALSE);
}

/* The balancer in use takes its place among the rows, even where they leave it out. */
static void tabulate(const QsWhatIf *answer, const QsForecast *const *ranked, gsize count,
                     QsMetric metric, QsReport *report)
{
    const QsForecast *current =
        qs_whatif_lacks_current(answer, ranked, count) ? &answer->current : NULL;

    qs_report_add_row(report, _("Balancer"));
    qs_report_add_cells(report, _("Mean"), _(qs_metrics[metric ? metric : QS_METRIC_P99].label),
                        _("Against the best"), NULL);
    if (answer->question.target.time > 0)
        qs_report_add_cell(report, _("Servers needed"));
    for (gsize i = 0; i <= count; i++) {
        if (current && (i == count || qs_forecast_estimate(current, metric).value <
                                          qs_forecast_estimate(ranked[i], metric).value))
            add_row(answer, g_steal_pointer(&current), ranked[0], metric, report);
        if (i < count)
            add_row(answer, ranked[i], ranked[0], metric, report);
    }
    if (qs_whatif_has_logged_responses(answer))
        add_row(answer, &answer->logged, ranked[0], metric, report);
    if (answer->bound.policy)
        add_row(answer, &answer->bound, ranked[0], metric, report);
}

const QsForecast *qs_whatif_report(const QsWhatIf *answer, QsMetric metric, const char *advised,
                                   const char *listed, QsReport *report)
{
    const QsForecast *ranked[QS_MAX_POLICIES];
    gsize count = qs_whatif_rank(answer, advised, metric, ranked);
    const QsForecast *best = ranked[0];
    state_doubts(answer, report);
    const gboolean has_times = !isnan(qs_forecast_estimate(best, metric).margin);
    report->finding = add_servers_needed(
        qualify(answer, advise(answer, ranked, count, metric), has_times), answer, best);
    describe_method(answer, report);

    count = qs_whatif_rank(answer, listed, metric, ranked);
    add_warnings(answer, ranked, count, report);
    tabulate(answer, ranked, count, metric, report);

    const gboolean compared = answer->current.policy && !answer->question.may_include_queueing;
    return !has_times || (compared && !qs_forecast_beats(best, &answer->current, metric)) ? NULL
                                                                                          : best;
}
