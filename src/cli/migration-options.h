// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/arguments.h"
#include "model/migration.h"

/* Reads --probe-rate or --probes: a policy that migrates needs one, and no other takes either. The
 * migration's kind is left alone. */
gboolean qs_arguments_migration(const QsArguments *arguments, gboolean migrates,
                                QsMigration *migration, GError **error);
