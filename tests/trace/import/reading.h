// SPDX-License-Identifier: GPL-3.0-or-later
/* What the tests of the reader share. */
#pragma once

#include "support/support.h"
#include "trace/import.h"

typedef struct {
    QsTrace *trace;
    QsImportReport *report;
    GError *error;
} QsReading;

void qs_reading_clear(QsReading *reading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QsReading, qs_reading_clear)

#define QS_GIVEN(...) (&(const QsImportOptions){{__VA_ARGS__}})

QsReading qs_test_read_bytes(GBytes *bytes, const QsImportOptions *options);
QsReading qs_test_read_text(const char *text, const QsImportOptions *options, const QsWork *work);

void qs_assert_holds(const char *text, const char *part);
void qs_assert_says(const GPtrArray *sentences, const char *part);
void qs_assert_refused(const char *text, const QsImportOptions *options, const char *cause);
/* Fails unless the reading has so many jobs, with this mean and this time from first to last. */
void qs_assert_jobs(const QsReading *reading, gsize count, double mean, double span);
