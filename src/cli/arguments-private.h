// SPDX-License-Identifier: GPL-3.0-or-later
/* The insides of QsArguments, for the code that parses and reads them. */
#pragma once

#include "cli/command.h"

#include <stdatomic.h>

typedef struct {
    const QsFlag *flag;
    const QsOption *option; /* NULL for a command's own flag */
    GArray *list;           /* of double: what a question has borrowed; may be NULL */
    gboolean set;
    char **values; /* one for each time that it was given */
} QsGivenFlag;

struct QsArguments {
    const QsCommand *command;
    GArray *flags; /* of QsGivenFlag */
    char **operands;

    QsSize *size;
    const QsTrace *size_trace;
    GHashTable *traces;  /* by path */
    GPtrArray *replayed; /* the traces whose arrivals the command uses */
    GPtrArray *warnings;

    QsWork work;
    atomic_int percent_shown;
};

/* NULL if the command has no such flag. */
const QsGivenFlag *qs_arguments_find(const QsArguments *arguments, const char *name);

/* The words start with the command's name. With --help, it prints the help and exits. */
QsArguments *qs_arguments_parse(const QsCommand *command, char **words, GError **error);
void qs_arguments_free(QsArguments *arguments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsArguments, qs_arguments_free)

/* Adds the warnings about the traces that were read. */
void qs_arguments_report(const QsArguments *arguments, QsOutput *output);
void qs_arguments_hide_progress(const QsArguments *arguments);
