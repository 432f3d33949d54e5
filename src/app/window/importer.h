// SPDX-License-Identifier: GPL-3.0-or-later
/* Passes a trace file to the import view, and the jobs that it gives to the document. */
#pragma once

#include "app/window/pages.h"

typedef struct QsImporter QsImporter;

QsImporter *qs_importer_new(QsShell *shell, QsPages *pages);
void qs_importer_free(QsImporter *self);

void qs_importer_open(QsImporter *self, GFile *file);
void qs_importer_cancel(QsImporter *self);
void qs_importer_follow_document(QsImporter *self);
/* For when another project has taken the document's place. */
void qs_importer_forget(QsImporter *self);
