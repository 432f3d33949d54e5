// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/migration-options.h"

#include "model/error.h"
#include "solver/migration/migration.h"

#include <glib/gi18n.h>

gboolean qs_arguments_migration(const QsArguments *arguments, gboolean migrates,
                                QsMigration *migration, GError **error)
{
    const int given =
        qs_arguments_has(arguments, "probe-rate") + qs_arguments_has(arguments, "probes");
    guint64 limit = 0;
    if (!migrates)
        return given == 0 ||
               qs_refuse(error, _("--probe-rate and --probes apply only to steal and share."));
    if (given != 1)
        return qs_refuse(error, _("Stealing and sharing need one of --probe-rate and --probes."));
    if (!qs_arguments_number(arguments, "probe-rate", 0, QS_MAX_PROBE_RATE, &migration->probe_rate,
                             error) ||
        !qs_arguments_count(arguments, "probes", 1, QS_MAX_PROBE_LIMIT, &limit, error))
        return FALSE;
    migration->probe_limit = (guint)limit;
    return TRUE;
}
