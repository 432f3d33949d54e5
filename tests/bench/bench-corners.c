// SPDX-License-Identifier: GPL-3.0-or-later
/* Every command and panel with its defaults, on every family of sizes out to its limits. Two
 * arguments narrow it to the questions and the sizes that contain those words. */
#include "model/size-family.h"
#include "study/policy/policy.h"
#include "study/study.h"
#include "support/bench.h"
#include "support/support.h"

#include <math.h>

#define MAX_SECONDS 4
#define TRIES 3 /* of a question that misses by less than half */
#define SHOWN_SPEC 40

static void add_spec(GPtrArray *specs, const QsSizeFamily *family, const double *values)
{
    GString *spec = g_string_new(family->key);
    for (gsize i = 0; i < family->n_parameters; i++)
        g_string_append_printf(spec, "%c%s=%g", i == 0 ? ':' : ',', family->parameters[i].key,
                               values[i]);
    const gboolean known = g_ptr_array_find_with_equal_func(specs, spec->str, g_str_equal, NULL);
    char *text = g_string_free(spec, known);
    if (text)
        g_ptr_array_add(specs, text);
}

/* As it starts, at the ends of its sliders, midway from those to its limits, and in each corner of
 * its limits. A question that is just within reach can be slower than one that is refused. */
static void add_family(GPtrArray *specs, const QsSizeFamily *family)
{
    enum {
        INITIAL = -5,
        BELOW_SLIDERS,
        ABOVE_SLIDERS,
        SLIDERS_LOW,
        SLIDERS_HIGH
    };
    for (int corner = INITIAL; corner < 1 << family->n_parameters; corner++) {
        double values[G_N_ELEMENTS(family->parameters)];
        for (gsize i = 0; i < family->n_parameters; i++) {
            const QsSizeParameter *parameter = &family->parameters[i];
            values[i] = corner == INITIAL         ? parameter->initial
                        : corner == BELOW_SLIDERS ? sqrt(parameter->min * parameter->slider_min)
                        : corner == ABOVE_SLIDERS ? sqrt(parameter->max * parameter->slider_max)
                        : corner == SLIDERS_LOW   ? parameter->slider_min
                        : corner == SLIDERS_HIGH  ? parameter->slider_max
                        : corner >> i & 1         ? parameter->max
                                                  : parameter->min;
        }
        add_spec(specs, family, values);
    }
}

/* A chain of phases, of which each may be the last. */
static char *longest_phase_type(void)
{
    GString *spec = g_string_new("ph:mean=1,alpha=1");
    for (int i = 1; i < QS_MAX_PHASES; i++)
        g_string_append(spec, " 0");
    g_string_append(spec, ",matrix=");
    for (int i = 0; i < QS_MAX_PHASES * QS_MAX_PHASES; i++) {
        const int row = i / QS_MAX_PHASES, column = i % QS_MAX_PHASES;
        g_string_append_printf(spec, "%s%d",
                               i == 0        ? ""
                               : column == 0 ? ";"
                                             : " ",
                               column == row       ? -100
                               : column == row + 1 ? 99
                                                   : 0);
    }
    return g_string_free(spec, FALSE);
}

static GPtrArray *list_sizes(void)
{
    GPtrArray *specs = g_ptr_array_new_with_free_func(g_free);
    const QsSizeFamily *family = NULL;
    for (gsize i = 0; (family = qs_size_family_at(i)); i++)
        if (!g_str_equal(family->key, "ph"))
            add_family(specs, family);
    g_autofree char *trace = qs_test_synthetic_batch_trace();
    g_ptr_array_add(specs, g_strdup("ph:mean=1,alpha=0.5 0.5,matrix=-1e14 0;0 -1"));
    g_ptr_array_add(specs, longest_phase_type());
    g_ptr_array_add(specs, g_strconcat("trace:", trace, NULL));
    return specs;
}

static void add_for_policies(GPtrArray *questions, const char *words, QsAsk ask)
{
    for (const QsChoice *policy = qs_policy_choices[ask]; policy->key; policy++) {
        const QsPolicy *row = qs_policy_find(policy->key);
        g_ptr_array_add(
            questions,
            g_strconcat(words, " --policy ", policy->key,
                        row->migration != QS_MIGRATION_NONE ? " --probe-rate 1" : "",
                        ask == QS_ASK_EQUILIBRIUM && !row->limit ? " --servers 100" : "", NULL));
    }
}

/* What a command requires is given as its panel has it, or as the manual's examples do. */
static GPtrArray *list_questions(void)
{
    static const char *const plain[] = {"compare --load 0.9",
                                        "tolerance --load 0.9",
                                        "route --load 0.8 --speeds 1,3",
                                        "crossover --probe-rate 1",
                                        "whatif --rate 9 --servers 12",
                                        "advise --target p99=20",
                                        "advise --target p99=30",
                                        "advise --target mean=2",
                                        "advise --target p99=20 --rate 50 --check",
                                        "advise --target mean=2 --rate 50 --check"};
    GPtrArray *questions = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(plain); i++)
        g_ptr_array_add(questions, g_strdup(plain[i]));
    add_for_policies(questions, "solve --load 0.9", QS_ASK_EQUILIBRIUM);
    add_for_policies(questions, "simulate --load 0.9", QS_ASK_SIMULATION);
    add_for_policies(questions, "transient --load 0.9 --times 0:50:11", QS_ASK_TRANSIENT);
    g_autofree char *figure = qs_test_scratch_file("figure.svg", NULL);
    const QsStudy *study = NULL;
    for (gsize i = 0; (study = qs_study_at(i)); i++)
        g_ptr_array_add(questions,
                        g_strdup_printf("figure --panel %s -o '%s'", study->key, figure));
    return questions;
}

typedef struct {
    const char *question, *size;
    gboolean answered;
} Call;

static void ask(gpointer data)
{
    Call *call = data;
    g_autoptr(QsCliRun) run = qs_test_cli("%s --size '%s'", call->question, call->size);
    call->answered |= run->status == 0;
}

static void report(const char *question, const char *size, double time)
{
    const char *output = strstr(question, " -o ");
    g_autofree char *what =
        g_strdup_printf("%.*s, %.*s", (int)(output ? (gsize)(output - question) : strlen(question)),
                        question, SHOWN_SPEC, size);
    qs_bench_at_most(what, time, "s", MAX_SECONDS);
}

/* Reports every miss, or else the slowest. */
static void sweep(const char *question, const GPtrArray *sizes, const char *word)
{
    Call call = {.question = question};
    const char *slowest = NULL;
    double longest = 0;
    for (guint i = 0; i < sizes->len; i++) {
        call.size = sizes->pdata[i];
        if (!strstr(call.size, word))
            continue;
        double time = qs_bench_cost(ask, &call, 1);
        for (int try = 1; try < TRIES && time > MAX_SECONDS && time < 1.5 * MAX_SECONDS; try++)
            time = fmin(time, qs_bench_cost(ask, &call, 1));
        if (time > MAX_SECONDS)
            report(question, call.size, time);
        slowest = time > longest ? call.size : slowest;
        longest = fmax(longest, time);
    }
    if (!call.answered && !*word)
        g_error("“%s” was refused for every size", question);
    if (slowest && longest <= MAX_SECONDS)
        report(question, slowest, longest);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    qs_policy_choices_fill();
    g_autoptr(GPtrArray) sizes = list_sizes(), questions = list_questions();
    for (guint i = 0; i < questions->len; i++)
        if (strstr(questions->pdata[i], argc > 1 ? argv[1] : ""))
            sweep(questions->pdata[i], sizes, argc > 2 ? argv[2] : "");
    return qs_bench_status();
}
