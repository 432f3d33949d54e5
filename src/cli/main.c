// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "cli/arguments-private.h"
#include "cli/output/tree.h"
#include "model/error.h"
#include "model/init.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#define EXIT_BAD_INPUT 2

extern const QsCommand qs_solve_command, qs_compare_command, qs_tolerance_command,
    qs_crossover_command, qs_transient_command, qs_route_command, qs_simulate_command,
    qs_trace_command, qs_fit_command, qs_advise_command, qs_whatif_command, qs_figure_command,
    qs_report_command;

static const QsCommand *const commands[] = {
    &qs_solve_command,     &qs_compare_command, &qs_tolerance_command, &qs_crossover_command,
    &qs_transient_command, &qs_route_command,   &qs_simulate_command,  &qs_trace_command,
    &qs_fit_command,       &qs_advise_command,  &qs_whatif_command,    &qs_figure_command,
    &qs_report_command,
};

static void write_help(GString *out)
{
    g_string_append_printf(out, "%s\n\n%s\n\n", _("Usage: queuescope-cli COMMAND [OPTION…]"),
                           _("How should jobs be spread over servers?"));
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        g_string_append_printf(out, "  %-11s%s\n", commands[i]->name, _(commands[i]->summary));
    g_string_append_printf(out, "\n%s\n",
                           _("“queuescope-cli COMMAND --help” lists a command’s options."));
}

static const QsCommand *find_command(const char *name, GError **error)
{
    for (gsize i = 0; name && i < G_N_ELEMENTS(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    }
    if (name)
        qs_refuse(error, _("There is no command “%s”. “queuescope-cli --help” lists them."), name);
    else
        qs_refuse(error, _("A command is required. “queuescope-cli --help” lists them."));
    return NULL;
}

/* Always one line, in UTF-8 whatever the locale. */
static void complain(const char *message)
{
    g_autofree char *line = g_utf8_make_valid(message, -1);
    for (char *at = line; *at; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    fprintf(stderr, "queuescope-cli: %s\n", line);
}

static gboolean run_command(const QsCommand *command, char **words, GString *out, GError **error)
{
    g_autofree char *name = g_strconcat("queuescope-cli ", command->name, NULL);
    g_set_prgname(name);
    g_autoptr(QsArguments) arguments = qs_arguments_parse(command, words, error);
    if (!arguments)
        return FALSE;

    g_autoptr(QsOutput) output = qs_output_new();
    const gboolean done = command->run(arguments, output, error);
    qs_arguments_hide_progress(arguments);
    if (!done)
        return FALSE;

    qs_arguments_report(arguments, output);
    if (qs_arguments_has(arguments, "json")) {
        qs_output_write_json(output, out);
    } else if (qs_arguments_has(arguments, "csv")) {
        qs_output_write_csv(output, out);
        for (guint i = 0; i < output->warnings->len; i++)
            complain(output->warnings->pdata[i]);
    } else {
        qs_output_write_readable(output, out);
    }
    return TRUE;
}

static gboolean run(char **words, GString *out, GError **error)
{
    if (*words && g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, *words)) {
        write_help(out);
        return TRUE;
    }
    if (g_strcmp0(*words, "--version") == 0) {
        g_string_append(out, "queuescope-cli " QS_VERSION "\n");
        return TRUE;
    }
    const QsCommand *command = find_command(*words, error);
    return command && run_command(command, words, out, error);
}

static gboolean is_bad_input(const GError *error)
{
    return g_error_matches(error, QS_ERROR, QS_ERROR_INPUT) ||
           g_error_matches(error, QS_ERROR, QS_ERROR_AMBIGUOUS) ||
           g_error_matches(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT);
}

int main(int argc, char **argv)
{
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    /* Only local files are read, and GIO's other back ends would ask for a session bus. */
    g_setenv("GIO_USE_VFS", "local", TRUE);
    qs_init();
    if (!run(argv + (argc > 0), out, &error)) {
        complain(error->message);
        return is_bad_input(error) ? EXIT_BAD_INPUT : EXIT_FAILURE;
    }
    if (fputs(out->str, stdout) == EOF || fflush(stdout) == EOF) {
        complain(g_strerror(errno));
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
