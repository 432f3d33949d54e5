// SPDX-License-Identifier: GPL-3.0-or-later
/* The methods behind a report's numbers, and the largest of their error estimates. */
#pragma once

#include "solver/solution.h"
#include "study/report.h"

typedef struct QsMethodList QsMethodList;

QsMethodList *qs_method_list_new(void);
void qs_method_list_free(QsMethodList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsMethodList, qs_method_list_free)

/* The method may be NULL, and the estimate NaN. */
void qs_method_list_add(QsMethodList *list, const QsMethod *method, double error_estimate);
/* NULL if there is no method. */
char *qs_method_list_names(const QsMethodList *list);
void qs_method_list_describe(const QsMethodList *list, QsReport *report);
