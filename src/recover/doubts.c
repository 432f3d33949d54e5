// SPDX-License-Identifier: GPL-3.0-or-later
/* When a log gives no sizes, and what must be said of those that it gives. */
#include "model/error.h"
#include "recover/inquiry.h"
#include "trace/import.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_REQUESTS 100
#define MIN_MEDIAN_STEPS 2.5
#define FINE_MEDIAN_STEPS 8
#define BEYOND_CHANCE 4 /* standard errors */
#define NOTABLE_DEPENDENCE 0.04
#define RUINOUS_DEPENDENCE 0.1
#define NOTABLE_SHARE 0.02

gboolean qs_trace_is_of_requests(const QsTrace *trace)
{
    const QsTraceLog *log = qs_trace_log(trace);
    return log->format ? qs_format_is_of_requests(log->format) : log->servers != NULL;
}

const char *qs_inquiry_obstacle(const QsInquiry *inquiry)
{
    const gsize named = inquiry->requests.count - inquiry->unnamed;
    if (named <= inquiry->unnamed)
        return _("The log does not say which server took each request.");
    if (!qs_trace_can_replay(inquiry->trace))
        return _("The log does not say when each request came.");
    if (inquiry->steps.median < MIN_MEDIAN_STEPS * inquiry->step)
        return inquiry->steps.stamps > 0.5
                   ? _("The log’s time stamps are whole seconds, which hide the order of events.")
                   : _("Most requests last only a step or two of the log’s clock, which hides the "
                       "order of events.");
    if (named < MIN_REQUESTS)
        return _("The log has too few requests to show how its servers work.");
    return NULL;
}

static gboolean is_notable(double dependence, double error)
{
    return dependence > fmax(NOTABLE_DEPENDENCE, BEYOND_CHANCE * error);
}

const char *qs_inquiry_objection(const QsInquiry *inquiry)
{
    const QsDependence dependence = inquiry->dependence;
    if (inquiry->hints.workers || inquiry->hints.cores ||
        !is_notable(dependence.on_server, dependence.server_error) ||
        dependence.on_server + dependence.on_queue < RUINOUS_DEPENDENCE)
        return NULL;
    return _("Requests on a server are slow together in a way that the logged ones do not explain: "
             "the log seems to be a sample, or to lack another balancer’s requests. If it is "
             "complete, give the number of workers.");
}

static char *remedy_for(const char *format)
{
    static const struct {
        const char *format, *setting, *fields;
    } products[] = {
        {"nginx", "log_format", QS_NGINX_LOG_FIELDS},
        {"access-log", "log_format (nginx)", QS_NGINX_LOG_FIELDS},
        {"ingress-nginx", "log-format-upstream", QS_NGINX_LOG_FIELDS},
        {"haproxy", "defaults", "option httplog"},
        {"envoy", "json_format", "start_time, duration, upstream_service_time, upstream_host"},
        {"apache", "LogFormat", "%{usec}t %D %{BALANCER_WORKER_NAME}e"},
        {"traefik", "accessLog", "format: json"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(products); i++)
        if (g_strcmp0(format, products[i].format) == 0)
            return g_strdup_printf(
                _("To get a log that shows the queues, put “%s” in %s, log every "
                  "request, and open the logs of all balancers together."),
                products[i].fields, products[i].setting);
    return g_strdup(_("To get a log that shows the queues, have the balancer log every request "
                      "with its server, its duration and a time stamp in milliseconds or finer."));
}

void qs_inquiry_explain_failure(const QsInquiry *inquiry, const char *reason)
{
    QsRecovery *recovery = inquiry->recovery;
    recovery->reason = g_strdup(reason);
    recovery->may_include_queueing = qs_trace_is_of_requests(inquiry->trace);
    if (!recovery->may_include_queueing)
        return;
    recovery->remedy = remedy_for(inquiry->log->format);
    qs_sentences_add(recovery->doubts, reason);
    qs_sentences_add(recovery->doubts,
                     _("The logged times may therefore include queueing inside the servers, and "
                       "advice that takes them as job sizes is then too cautious."));
    qs_sentences_add(recovery->doubts, recovery->remedy);
}

static void doubt_model(const QsInquiry *inquiry, GPtrArray *doubts)
{
    const QsRecovery *recovery = inquiry->recovery;
    const QsDependence dependence = inquiry->dependence;
    if (is_notable(fabs(dependence.on_queue), dependence.queue_error))
        qs_sentences_printf(doubts,
                            _("The recovered sizes still depend on the queue that each request "
                              "found (rank correlation %.2f), so these workers and cores do not "
                              "fully explain the log, and predictions may be off."),
                            dependence.on_queue);
    if (is_notable(dependence.on_server, dependence.server_error))
        qs_sentences_add(doubts, _("Requests on a server are slow together. If the log lacks some "
                                   "of its requests, the sizes still include queueing, and advice "
                                   "is too cautious."));
    else if (!inquiry->picks_are_whole && recovery->servers > 1)
        qs_sentences_add(
            doubts,
            _("The order of the picks does not confirm that the log has every request. If it is "
              "only a sample, the sizes still include queueing, and advice is too cautious."));
    if (recovery->certainty[QS_FOUND_CORES].sureness == QS_SURENESS_AT_LEAST)
        qs_sentences_printf(doubts,
                            ngettext("No queue shows inside the servers, so each runs at least %u "
                                     "request at once. If they can run more, predictions for more "
                                     "traffic or fewer servers are too cautious.",
                                     "No queue shows inside the servers, so each runs at least %u "
                                     "requests at once. If they can run more, predictions for more "
                                     "traffic or fewer servers are too cautious.",
                                     recovery->cores),
                            recovery->cores);
    if (inquiry->steps.median < FINE_MEDIAN_STEPS * inquiry->step)
        qs_sentences_add(doubts, _("A typical request lasts only a few steps of the log’s clock, "
                                   "so the cluster and the sizes are rough."));
}

static void doubt_requests(const QsInquiry *inquiry, GPtrArray *doubts)
{
    const double unnamed = (double)inquiry->unnamed / (double)inquiry->requests.count;
    const double unserved = (double)inquiry->unserved / (double)inquiry->requests.count;
    if (inquiry->log->lacks_requests)
        qs_sentences_add(
            doubts,
            _("The balancer counted far more requests in flight than the log holds. If the log is "
              "only a sample, the sizes still include queueing and the traffic is too low."));
    if (unnamed > NOTABLE_SHARE)
        qs_sentences_printf(
            doubts, _("%.0f%% of the requests name no server, and keep their logged times."),
            100 * unnamed);
    if (unserved > NOTABLE_SHARE)
        qs_sentences_printf(doubts,
                            _("%.0f%% of the requests ended before a worker can have been free, as "
                              "failed ones do. They count as almost no work."),
                            100 * unserved);
}

static void doubt_cluster(const QsInquiry *inquiry, GPtrArray *doubts)
{
    const QsRecovery *recovery = inquiry->recovery;
    const QsPresence *presence = &inquiry->presence;
    if (presence->least < presence->most)
        qs_sentences_printf(doubts,
                            _("Servers came and went: from %u to %u were in service. Predictions "
                              "are for %u throughout, so a steadier part of the log is a better "
                              "guide."),
                            presence->least, presence->most, recovery->servers);
    for (guint i = 0; i < QS_MAX_ALIGNED_BALANCERS; i++) {
        const char *name = inquiry->clock_shifts[i] != 0 ? inquiry->log->balancers[i] : NULL;
        g_autofree char *number = g_strdup_printf("%u", i + 1);
        if (fabs(inquiry->clock_shifts[i]) > 2.5 * inquiry->step)
            qs_sentences_printf(doubts,
                                _("The clock of balancer %s differs from the others’, so its "
                                  "stamps were moved by %+.3f s."),
                                name && *name ? name : number, inquiry->clock_shifts[i]);
    }
    if (recovery->certainty[QS_FOUND_BALANCERS].sureness <= QS_SURENESS_AT_LEAST &&
        recovery->servers > 1)
        qs_sentences_printf(
            doubts,
            _("The log does not show how many processes balance independently, as nginx’s workers "
              "do unless the upstream has a zone. Predictions assume %u; with more, counting "
              "connections helps less."),
            recovery->balancers);
}

void qs_inquiry_raise_doubts(const QsInquiry *inquiry)
{
    doubt_model(inquiry, inquiry->recovery->doubts);
    doubt_requests(inquiry, inquiry->recovery->doubts);
    doubt_cluster(inquiry, inquiry->recovery->doubts);
}
