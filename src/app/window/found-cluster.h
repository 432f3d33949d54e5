// SPDX-License-Identifier: GPL-3.0-or-later
/* The cluster that was found in a log, with how sure each part is and fields to correct it. */
#pragma once

#include "app/document/document.h"

#include <gtk/gtk.h>

#define QS_TYPE_FOUND_CLUSTER (qs_found_cluster_get_type())
G_DECLARE_FINAL_TYPE(QsFoundCluster, qs_found_cluster, QS, FOUND_CLUSTER, GtkBox)

/* Whether the option's control is here, and not in the rest of the scenario pane. */
gboolean qs_found_cluster_holds(const QsOption *option);
/* It hides itself unless the document has a recovery. */
void qs_found_cluster_show(QsFoundCluster *self, QsDocument *document);
