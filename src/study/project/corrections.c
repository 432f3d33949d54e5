// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/corrections.h"

#include <glib/gi18n.h>

#define PREFIX "logged-" /* before the key of the scenario's own option */

static QsFound part_of(const char *key)
{
    return g_str_has_suffix(key, "workers")  ? QS_FOUND_WORKERS
           : g_str_has_suffix(key, "cores")  ? QS_FOUND_CORES
           : g_str_has_suffix(key, "speeds") ? QS_FOUND_SPEEDS
                                             : QS_FOUND_BALANCERS;
}

static GVariant *found_value(const QsRecovery *recovery, const QsOption *option)
{
    if (!recovery->recovered)
        return NULL;
    if (part_of(option->key) == QS_FOUND_CORES)
        return g_variant_ref_sink(g_variant_new_double(recovery->cores));
    g_autoptr(GVariant) found = g_variant_ref_sink(qs_recovery_changes(recovery));
    return g_variant_lookup_value(found, option->key + strlen(PREFIX), NULL);
}

static char *describe_sureness(const QsRecovery *recovery, QsFound part)
{
    const QsSureness sureness = recovery->certainty[part].sureness;
    g_autofree char *phrase = qs_recovery_describe(recovery, part);
    g_autofree char *text = NULL;
    if (part == QS_FOUND_WORKERS && recovery->workers == QS_UNLIMITED_WORKERS &&
        sureness == QS_SURENESS_AT_LEAST)
        text = g_strdup_printf(_("no limit below %u shows"), recovery->certainty[part].least);
    else if (sureness == QS_SURENESS_AT_LEAST || sureness == QS_SURENESS_LIKELY)
        text = g_strdup(phrase);
    else if (part == QS_FOUND_SPEEDS && sureness == QS_SURENESS_SURE)
        text = g_strdup_printf("%s: %s", qs_sureness_label(sureness), phrase);
    else
        text = g_strdup(qs_sureness_label(sureness));
    g_autofree char *initial = g_utf8_strup(text, g_utf8_next_char(text) - text);
    return g_strconcat(initial, g_utf8_next_char(text), NULL);
}

QsCorrection qs_correction_shown(const QsProject *project, const QsRecovery *recovery,
                                 const QsOption *option)
{
    GVariant *value = qs_project_value(project, option->key);
    if (!(option->flags & QS_OPTION_CORRECTION))
        return (QsCorrection){g_variant_ref(value), g_strdup(_(option->hint)), FALSE, TRUE};

    g_autoptr(GVariant) initial = qs_option_parse(option, option->initial, NULL);
    const gboolean is_given = !g_variant_equal(value, initial);
    const gboolean is_switch = option->kind == QS_OPTION_TOGGLE;
    const gboolean unlimited = recovery->workers == QS_UNLIMITED_WORKERS;
    const QsFound part = part_of(option->key);
    GVariant *found = is_given ? NULL : found_value(recovery, option);
    return (QsCorrection){found ? found : g_variant_ref(value),
                          is_switch && !unlimited ? NULL : describe_sureness(recovery, part),
                          is_given, part != QS_FOUND_WORKERS || is_switch || !unlimited};
}

void qs_correction_clear(QsCorrection *correction)
{
    g_clear_pointer(&correction->value, g_variant_unref);
    g_clear_pointer(&correction->hint, g_free);
}

GVariant *qs_correction_changes(const QsRecovery *recovery, const QsOption *option, GVariant *value)
{
    GVariantDict changes;
    g_variant_dict_init(&changes, NULL);
    g_variant_dict_insert_value(&changes, option->key, value);
    /* The switch is on because no limit was found, so turning it off must name one. */
    const QsCertainty workers = recovery->certainty[QS_FOUND_WORKERS];
    if (g_str_equal(option->key, PREFIX "unlimited-workers") && !g_variant_get_boolean(value) &&
        workers.sureness != QS_SURENESS_GIVEN)
        g_variant_dict_insert(&changes, PREFIX "workers", "d",
                              (double)MAX(workers.least, recovery->cores));
    return g_variant_dict_end(&changes);
}
