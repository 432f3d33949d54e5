/* What a trace keeps on behalf of the rest of this module. */
#pragma once

#include "trace/fit.h"

/* A new reference to the fit that was last kept, or NULL. */
QsFit *qs_trace_kept_fit(const QsTrace *trace);
void qs_trace_keep_fit(const QsTrace *trace, const QsFit *fit);
