// SPDX-License-Identifier: GPL-3.0-or-later
#include "recover/picks.h"

#include <glib/gi18n.h>

static const struct {
    const char *key, *label;
} surenesses[] = {
    [QS_SURENESS_UNKNOWN] = {"unknown", N_("not shown by the log")},
    [QS_SURENESS_AT_LEAST] = {"at-least", N_("a lower bound")},
    [QS_SURENESS_LIKELY] = {"likely", N_("likely")},
    [QS_SURENESS_SURE] = {"sure", N_("sure")},
    [QS_SURENESS_GIVEN] = {"given", N_("as you gave it")},
};

const char *qs_sureness_label(QsSureness sureness)
{
    return _(surenesses[sureness].label);
}

const char *qs_sureness_key(QsSureness sureness)
{
    return surenesses[sureness].key;
}

static char *qualified(const char *phrase, QsCertainty certainty)
{
    if (certainty.sureness == QS_SURENESS_AT_LEAST)
        /* Translators: as in “at least 4 workers”. */
        return g_strdup_printf(_("at least %s"), phrase);
    if (certainty.sureness != QS_SURENESS_LIKELY)
        return g_strdup(phrase);
    if (certainty.least == certainty.most)
        /* Translators: as in “probably 4 workers”. */
        return g_strdup_printf(_("probably %s"), phrase);
    /* Translators: as in “about 16 workers (15 to 18)”. */
    return g_strdup_printf(_("about %s (%u to %u)"), phrase, certainty.least, certainty.most);
}

static char *describe_speeds(const QsRecovery *recovery)
{
    guint differing = 0, last = 0;
    for (guint i = 0; i < recovery->servers; i++) {
        differing += recovery->speeds[i] != 1;
        last = recovery->speeds[i] != 1 ? i : last;
    }
    if (differing == 0)
        return g_strdup(_("equal speeds"));
    if (differing == 1)
        return g_strdup_printf(_("%s at speed %.3g"), recovery->names[last],
                               recovery->speeds[last]);
    return g_strdup_printf(
        ngettext("%u server of another speed", "%u servers of other speeds", differing), differing);
}

static char *plain_phrase(const QsRecovery *recovery, QsFound part)
{
    const guint counts[QS_N_FOUND] = {recovery->servers, recovery->workers, recovery->cores, 0,
                                      recovery->balancers};
    const guint n = counts[part];
    switch (part) {
    case QS_FOUND_SERVERS:
        return g_strdup_printf(ngettext("%u server", "%u servers", n), n);
    case QS_FOUND_WORKERS:
        return g_strdup_printf(ngettext("%u worker", "%u workers", n), n);
    case QS_FOUND_CORES:
        return g_strdup_printf(ngettext("%u core", "%u cores", n), n);
    case QS_FOUND_BALANCERS:
        return g_strdup_printf(ngettext("%u balancer", "%u balancers", n), n);
    case QS_FOUND_SPEEDS:
        return describe_speeds(recovery);
    default:
        return g_strdup(qs_rule_label(recovery->policy));
    }
}

char *qs_recovery_describe(const QsRecovery *recovery, QsFound part)
{
    static const char *const unknown[QS_N_FOUND] = {
        N_("an unknown number of servers"),   N_("an unknown number of workers"),
        N_("an unknown number of cores"),     N_("unknown speeds"),
        N_("an unknown number of balancers"), N_("an unknown balancing rule")};
    QsCertainty certainty = recovery->certainty[part];
    if (certainty.sureness == QS_SURENESS_UNKNOWN)
        return g_strdup(_(unknown[part]));
    if (part == QS_FOUND_WORKERS && recovery->workers == QS_UNLIMITED_WORKERS)
        return g_strdup(_("unlimited workers"));
    /* The best fit may lie above the bound. */
    const guint count = part == QS_FOUND_WORKERS ? recovery->workers : recovery->cores;
    if (certainty.sureness == QS_SURENESS_AT_LEAST && part != QS_FOUND_BALANCERS &&
        certainty.least < count &&
        recovery->certainty[QS_FOUND_CORES].sureness != certainty.sureness)
        certainty = (QsCertainty){.sureness = QS_SURENESS_LIKELY};
    g_autofree char *phrase = plain_phrase(recovery, part);
    return qualified(phrase, certainty);
}

static char *describe_each(const QsRecovery *recovery)
{
    g_autofree char *workers = qs_recovery_describe(recovery, QS_FOUND_WORKERS);
    g_autofree char *cores = qs_recovery_describe(recovery, QS_FOUND_CORES);
    if (recovery->cores == recovery->workers)
        /* Translators: as in “4 workers each”, of servers. */
        return g_strdup_printf(_("%s each"), workers);
    /* Translators: as in “8 workers and 2 cores each”, of servers. */
    return g_strdup_printf(_("%s and %s each"), workers, cores);
}

char *qs_recovery_summary(const QsRecovery *recovery)
{
    gboolean speeds_differ = FALSE;
    for (guint i = 0; i < recovery->servers; i++)
        speeds_differ |= recovery->speeds[i] != 1;
    const gboolean said[QS_N_FOUND] = {
        [QS_FOUND_SERVERS] = TRUE,
        [QS_FOUND_WORKERS] = recovery->servers > 0,
        [QS_FOUND_SPEEDS] = speeds_differ,
        [QS_FOUND_BALANCERS] = recovery->balancers > 1,
    };
    GString *text = g_string_new(NULL);
    for (QsFound part = 0; part < QS_N_FOUND; part++) {
        if (!said[part])
            continue;
        g_autofree char *phrase = part == QS_FOUND_WORKERS && recovery->recovered
                                      ? describe_each(recovery)
                                      : qs_recovery_describe(recovery, part);
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", phrase);
    }
    return g_string_free(text, FALSE);
}
