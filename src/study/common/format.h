// SPDX-License-Identifier: GPL-3.0-or-later
/* Numbers and names as people read them, in their locale. Times are in seconds. */
#pragma once

#include "sim/result.h"
#include "study/report.h"

/* The number that its first significant digits read as. */
double qs_round_to_digits(double value, int digits);
/* The nines that a share begins with, as 0.9995 does with three. */
int qs_leading_nines(double share);

/* To so many significant digits. ∞ reads "infinite", and NaN is a dash. */
char *qs_format_number(double value, int digits);
char *qs_format_time(double seconds, int digits); /* in the unit that suits it: "44.2 ms" */
/* In the unit that suits another time, so that a table's cells can be compared; but in its own
 * if the two are worlds apart. */
char *qs_format_time_like(double seconds, double typical, int digits);
char *qs_format_percent(double share, int digits);
/* A relative change, with its sign: "+4.2%". */
char *qs_format_change(double change);
char *qs_format_load(double load); /* with the digits that tell it from 1 */
char *qs_format_count(double count);

/* These three round outwards, so they never claim more than holds. */
/* "2.213 s ± 0.4%", which covers the rounding of the time too. With no chance in it, the time. */
char *qs_format_estimate(QsEstimate time);
char *qs_format_bound(double share);    /* "0.42%", to follow "within" */
char *qs_format_error(double relative); /* a method's: "3e-9" */

/* Gives it its method and, unless the estimate is NaN, its accuracy. The label is untranslated. */
void qs_report_set_method(QsReport *report, const char *label, double error_estimate);

/* What a person typed: a number with a point or the locale's comma; a time may have a unit. */
gboolean qs_read_number(const char *text, double *value, GError **error);
gboolean qs_read_time(const char *text, double *seconds, GError **error);

/* Starts a table with the heading "At load 0.9". */
void qs_report_add_load_heading(QsReport *report, const QsProject *project);

/* "p99 response time", or with no percentile "Mean response time". */
char *qs_format_response_title(const char *percentile);

/* Titles an axis of times, in the unit that suits a typical one. */
void qs_axis_set_time(QsAxis *axis, const char *title, QsScale scale, double typical);

/* Titles a linear axis of shares, which it shows as percentages. */
void qs_axis_set_percent(QsAxis *axis, const char *title);
#define QS_PEN_GUIDE ((QsPen){QS_COLOUR_NEUTRAL, .dash = QS_DASH_DOTTED})

/* Whether 1 is the only d, which leaves nothing to compare; and the sentence that says so. */
gboolean qs_probes_only_one(const QsProject *project);
char *qs_one_probe_finding(void);

/* The law's description, or the trace's name. */
char *qs_format_sizes(const QsProject *project);
/* A figure's title, as in "Job sizes: Erlang, k = 4; load 0.9". */
char *qs_format_scenario(const QsProject *project, gboolean with_load);
/* How the cluster differs from the papers', as in "Workers: 4; Balancers: 10"; NULL if it does not.
 * What the study on show varies or has no use for is left out. */
char *qs_format_cluster(const QsProject *project);
/* The sentence for advice that takes logged times as the sizes. */
const char *qs_logged_times_warning(void);

/* What a load or a rate does to recorded arrivals, in a sentence; NULL if next to nothing. */
char *qs_format_stretch(const QsScenario *scenario);
