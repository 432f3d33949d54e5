// SPDX-License-Identifier: GPL-3.0-or-later
/* From a command's words to its arguments. */
#include "config.h"

#include "cli/arguments-private.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <unistd.h>

static const QsFlag policy_flag = {"policy", "NAME", NULL};
static const QsFlag common_flags[] = {
    {"threads", "N", N_("Worker threads (default: all cores); never changes a result")},
    {"json", NULL, N_("Print one JSON object")},
    {"csv", NULL, N_("Print CSV")},
    {0},
};
static const char *const lettered_flags[] = {"d", "output", NULL};

/* The command's own come first, and stand. */
static void add_flag(QsArguments *arguments, const QsFlag *flag, const QsOption *option)
{
    const QsGivenFlag given = {.flag = flag, .option = option};
    if (!qs_arguments_find(arguments, flag->name))
        g_array_append_val(arguments->flags, given);
}

static void add_flags(QsArguments *arguments, const QsFlag *flags)
{
    for (const QsFlag *flag = flags; flag && flag->name; flag++)
        add_flag(arguments, flag, NULL);
}

static void list_flags(QsArguments *arguments)
{
    const QsCommand *command = arguments->command;
    if (command->policies)
        add_flag(arguments, &policy_flag, NULL);
    add_flags(arguments, command->flags);
    for (const char *const *key = command->takes; key && *key; key++) {
        const QsOption *option = qs_project_find_option(*key);
        add_flag(arguments, &option->flag, option);
    }
    add_flags(arguments, common_flags);
    if (command->reads_traces || qs_arguments_find(arguments, "size"))
        add_flags(arguments, qs_trace_flags);
}

static char *describe_policies(const QsChoice *policies)
{
    g_autofree char *others = qs_choices_join(policies + 1);
    return g_strdup_printf(_("%s (the default), %s"), policies->key, others);
}

/* Values are taken as file names, which keeps their bytes in any locale. */
static GOptionEntry *entries_for(QsArguments *arguments, const char *policies)
{
    GOptionEntry *entries = g_new0(GOptionEntry, arguments->flags->len + 2);
    for (guint i = 0; i < arguments->flags->len; i++) {
        QsGivenFlag *given = &g_array_index(arguments->flags, QsGivenFlag, i);
        const QsFlag *flag = given->flag;
        entries[i] = (GOptionEntry){
            .long_name = flag->name,
            .short_name = g_strv_contains(lettered_flags, flag->name) ? *flag->name : '\0',
            .arg = flag->value ? G_OPTION_ARG_FILENAME_ARRAY : G_OPTION_ARG_NONE,
            .arg_data = flag->value ? (gpointer)&given->values : (gpointer)&given->set,
            .description = flag == &policy_flag ? policies : flag->help,
            .arg_description = flag->value};
    }
    entries[arguments->flags->len] = (GOptionEntry){.long_name = G_OPTION_REMAINING,
                                                    .arg = G_OPTION_ARG_FILENAME_ARRAY,
                                                    .arg_data = &arguments->operands};
    return entries;
}

/* GOption does not take a number joined to its letter, as in -d3. */
static GStrv separated(char **words)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (; *words; words++) {
        const gboolean joined = g_str_has_prefix(*words, "-d") && g_ascii_isdigit((*words)[2]);
        if (joined)
            g_strv_builder_add(builder, "-d");
        g_strv_builder_add(builder, *words + (joined ? 2 : 0));
    }
    return g_strv_builder_end(builder);
}

static gboolean parse_words(QsArguments *arguments, char **words, GError **error)
{
    const QsCommand *command = arguments->command;
    g_autoptr(GOptionContext) context = g_option_context_new(command->operand);
    g_autofree char *policies = command->policies ? describe_policies(command->policies) : NULL;
    g_autofree GOptionEntry *entries = entries_for(arguments, policies);
    g_auto(GStrv) rest = separated(words);
    g_autoptr(GError) failure = NULL;

    g_option_context_set_summary(context, _(command->summary));
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    return g_option_context_parse_strv(context, &rest, &failure) ||
           qs_refuse(error, _("%s. “queuescope-cli %s --help” lists the options."),
                     failure->message, command->name);
}

static gboolean check_operands(const QsArguments *arguments, GError **error)
{
    const char *operand = arguments->command->operand;
    const guint given = qs_arguments_n_operands(arguments);
    const guint most = operand && g_str_has_suffix(operand, "…") ? G_MAXUINT : operand != NULL;
    if (given > most)
        return qs_refuse(error, _("“%s” was not expected here."), arguments->operands[most]);
    if (given == 0 && operand && *operand != '[')
        return qs_refuse(error, _("“%s” needs a file to read."), arguments->command->name);
    return TRUE;
}

static void show_progress(double fraction, gpointer data)
{
    QsArguments *arguments = data;
    const int percent = (int)(100 * fraction);
    if (atomic_exchange(&arguments->percent_shown, percent) != percent)
        g_printerr("\r%3d%%", percent);
}

void qs_arguments_hide_progress(const QsArguments *arguments)
{
    if (arguments->work.progress)
        g_printerr("\r    \r");
}

static void given_flag_clear(gpointer data)
{
    QsGivenFlag *given = data;
    g_clear_pointer(&given->list, g_array_unref);
    g_strfreev(given->values);
}

QsArguments *qs_arguments_parse(const QsCommand *command, char **words, GError **error)
{
    g_autoptr(QsArguments) arguments = g_new0(QsArguments, 1);
    guint64 threads = 0;

    arguments->command = command;
    arguments->flags = g_array_new(FALSE, FALSE, sizeof(QsGivenFlag));
    g_array_set_clear_func(arguments->flags, given_flag_clear);
    arguments->traces =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)qs_trace_unref);
    arguments->warnings = g_ptr_array_new_with_free_func(g_free);
    arguments->replayed = g_ptr_array_new();
    list_flags(arguments);

    if (!parse_words(arguments, words, error) || !check_operands(arguments, error) ||
        !qs_arguments_count(arguments, "threads", 1, QS_MAX_THREADS, &threads, error))
        return NULL;
    if (qs_arguments_has(arguments, "json") && qs_arguments_has(arguments, "csv"))
        return qs_refuse_null(error, _("Choose one of --json and --csv."));
    arguments->work = (QsWork){.threads = (guint)threads,
                               .progress = isatty(STDERR_FILENO) ? show_progress : NULL,
                               .progress_data = arguments};
    return g_steal_pointer(&arguments);
}

void qs_arguments_free(QsArguments *arguments)
{
    g_array_unref(arguments->flags);
    g_strfreev(arguments->operands);
    g_clear_pointer(&arguments->size, qs_size_unref);
    g_hash_table_unref(arguments->traces);
    g_ptr_array_unref(arguments->replayed);
    g_ptr_array_unref(arguments->warnings);
    g_free(arguments);
}
