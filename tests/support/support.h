// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "model/scenario.h"

#include <json-glib/json-glib.h>

/* Call first in main(). */
void qs_test_init(int *argc, char ***argv);

/* Fails unless got equals want, or is within a relative tolerance of it. */
#define qs_assert_close(got, want, tolerance)                                                      \
    qs_assert_close_at(__FILE__, __LINE__, #got, (got), (want), (tolerance))
void qs_assert_close_at(const char *file, int line, const char *expression, double got, double want,
                        double tolerance);

QsScenario qs_test_scenario(const QsSize *size, double load, guint d, double overhead);
/* The same by address, for an argument. */
#define QS_TEST_SCENARIO(...) ((const QsScenario[]){qs_test_scenario(__VA_ARGS__)})
QsScenario qs_test_migrating(const QsSize *size, double load, QsMigration migration);
QsScenario qs_test_unequal(const QsSize *size, double load, const double *speeds, gsize servers);

/* The path of a file under ../shared; or NULL, with the test marked as skipped, if it is absent. */
char *qs_test_shared_file(const char *name);

/* Adds a test for each row below the headings of a tab-separated file in tests/. It is given the
 * row's cells. */
void qs_test_add_rows(const char *prefix, const char *table, guint n_columns, GTestDataFunc test);

/* A made-up twin of that folder's traces/kit-fh2.txt, as a scratch file: 20,011 jobs of 1 to
 * 200,000 whole seconds, which arrive in bursts of 200. Its right answers were computed with NumPy,
 * by a fixed-point iteration for LL(2), the ages' balance equations for SQ(2), and Lindley's
 * recursion. */
char *qs_test_synthetic_batch_trace(void);
#define QS_SYNTHETIC_BATCH_MEAN 19995.6092149
#define QS_SYNTHETIC_BATCH_LL 53404.1313 /* the mean response with d = 2 at load 0.8 */
#define QS_SYNTHETIC_BATCH_SQ 80685.1818

typedef struct {
    int status;
    char *out, *err;
} QsCliRun;

/* Runs queuescope-cli, with the words split as a shell would. */
QsCliRun *qs_test_cli(const char *format, ...) G_GNUC_PRINTF(1, 2);
void qs_cli_run_free(QsCliRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsCliRun, qs_cli_run_free)

/* Adds --json, and fails unless the command succeeds. */
JsonNode *qs_test_cli_json(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Fails unless the command exits 2, prints nothing, and has the cause in its error. */
void qs_test_cli_refuses(const char *words, const char *cause);

/* By a path such as "rows.0.ratio"; NULL if there is none. */
JsonNode *qs_json_at(JsonNode *root, const char *path);
/* Fails unless there is a number there, or "inf". */
double qs_json_number(JsonNode *root, const char *path);

/* A path in a folder of this program's own, which goes when the program ends. With contents, which
 * may be NULL, the file is written. */
char *qs_test_scratch_file(const char *name, const char *contents);
