// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/document/document.h"

#include "app/object.h"
#include "model/file-name.h"
#include "study/project/kept.h"

#define MAX_STEPS 200
/* Steps keep their traces and recoveries alive, so the oldest go once those hold this many jobs
 * between them. */
#define MAX_JOBS_IN_HISTORY 20000000

typedef struct {
    QsProject *before, *after;
} Step;

struct _QsDocument {
    GObject parent_instance;
    QsProject *project, *saved;
    GFile *file;
    char *name;

    GArray *steps;
    guint n_done;       /* the steps past these can be redone */
    gboolean step_open; /* the last step is a drag's, which may go on */

    double mean_size;
    QsProject *measured; /* the project whose trace's mean is known, or is being found */
    GCancellable *measuring;
    QsRecovery *recovery;
    QsRecovery *followed; /* the scenario came from this one, and another is being found */
};

G_DEFINE_FINAL_TYPE(QsDocument, qs_document, G_TYPE_OBJECT)

static guint changed_signal, replaced_signal;

static void clear_step(gpointer data)
{
    Step *step = data;

    g_clear_pointer(&step->before, qs_project_unref);
    g_clear_pointer(&step->after, qs_project_unref);
}

static gboolean same_but_for_panel(const QsProject *a, const QsProject *b)
{
    g_autoptr(QsProject) moved = qs_project_ref(a);

    qs_project_set(&moved, "panel", qs_project_value(b, "panel"), NULL);
    return qs_project_equal(moved, b);
}

static void measure_in_thread(GTask *task, gpointer source, gpointer project,
                              GCancellable *cancellable)
{
    if (qs_project_names_servers(project) || qs_project_toggle(project, "recovered-sizes"))
        qs_project_recovery(project, &(QsWork){.cancellable = cancellable}, NULL);
    const double mean = g_cancellable_is_cancelled(cancellable)
                            ? 0
                            : qs_trace_summary(qs_project_jobs(project))->mean;
    g_task_return_pointer(task, g_memdup2(&mean, sizeof mean), g_free);
}

/* It belongs to the step that made the correction. */
static void follow_recovery(QsDocument *self)
{
    g_autoptr(QsRecovery) earlier = g_steal_pointer(&self->followed);

    if (!earlier)
        return;
    qs_project_follow_recovery(&self->project, earlier);
    if (self->n_done > 0)
        QS_SET_REF(qs_project, &g_array_index(self->steps, Step, self->n_done - 1).after,
                   self->project);
}

static void note_recovery(QsDocument *self)
{
    const QsRecovery *recovery = qs_project_recovery_if_ready(self->project);

    if (recovery && qs_project_names_servers(self->project))
        QS_SET_REF(qs_recovery, &self->recovery, recovery);
}

static void on_measured(GObject *source, GAsyncResult *result, gpointer data)
{
    QsDocument *self = QS_DOCUMENT(source);
    g_autofree double *mean = g_task_propagate_pointer(G_TASK(result), NULL);

    if (!mean)
        return;
    if (qs_project_sizes_from_trace(self->project))
        self->mean_size = *mean;
    note_recovery(self);
    follow_recovery(self);
    g_signal_emit(self, changed_signal, 0, FALSE);
}

static gboolean has_same_jobs(const QsProject *a, const QsProject *b)
{
    return qs_project_shares_recovery(a, b) &&
           qs_project_sizes_from_trace(a) == qs_project_sizes_from_trace(b) &&
           qs_project_toggle(a, "recovered-sizes") == qs_project_toggle(b, "recovered-sizes");
}

static void measure(QsDocument *self)
{
    const QsProject *project = self->project;

    if (!qs_project_sizes_from_trace(project))
        self->mean_size = qs_size_mean(qs_project_size(project));
    if (self->measured && has_same_jobs(self->measured, project))
        return;
    if (self->measured && qs_project_whole_trace(self->measured) != qs_project_whole_trace(project))
        g_clear_pointer(&self->recovery, qs_recovery_unref);
    note_recovery(self);
    QS_SET_REF(qs_project, &self->measured, project);
    g_cancellable_cancel(self->measuring);
    g_clear_object(&self->measuring);
    if (!qs_project_sizes_from_trace(project) && !qs_project_names_servers(project))
        return;

    self->measuring = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(self, self->measuring, on_measured, NULL);
    g_task_set_task_data(task, qs_project_ref(project), (GDestroyNotify)qs_project_unref);
    g_task_run_in_thread(task, measure_in_thread);
}

static void show(QsDocument *self, const QsProject *project, gboolean dragging)
{
    QS_SET_REF(qs_project, &self->project, project);
    measure(self);
    g_signal_emit(self, changed_signal, 0, dragging);
}

static void show_as_it_was(QsDocument *self, const QsProject *project)
{
    g_clear_pointer(&self->followed, qs_recovery_unref);
    show(self, project, FALSE);
}

static void forget_old_steps(QsDocument *self)
{
    gsize jobs = 0;
    guint kept = 0;

    while (kept < MIN(self->steps->len, MAX_STEPS)) {
        const Step *step = &g_array_index(self->steps, Step, self->steps->len - 1 - kept);
        const QsTrace *replaced = qs_project_whole_trace(step->before);

        if (replaced && (replaced != qs_project_whole_trace(step->after) ||
                         (qs_project_recovery_if_ready(step->before) &&
                          !qs_project_shares_recovery(step->before, step->after))))
            jobs += qs_trace_n_jobs(replaced);
        if (kept > 0 && jobs > MAX_JOBS_IN_HISTORY)
            break;
        kept++;
    }
    g_array_remove_range(self->steps, 0, self->steps->len - kept);
}

static void record(QsDocument *self, const QsProject *project, QsEdit edit)
{
    g_array_set_size(self->steps, self->n_done);
    if (edit != QS_EDIT_DRAG || !self->step_open) {
        const Step step = {qs_project_ref(self->project), NULL};
        g_array_append_val(self->steps, step);
    }

    Step *last = &g_array_index(self->steps, Step, self->steps->len - 1);
    QS_SET_REF(qs_project, &last->after, project);
    self->step_open = edit != QS_EDIT_SINGLE;
    /* A drag that comes back to where it began leaves nothing to undo. */
    if (qs_project_equal(last->before, last->after)) {
        g_array_set_size(self->steps, self->steps->len - 1);
        self->step_open = FALSE;
    }
    forget_old_steps(self);
    self->n_done = self->steps->len;
}

static void edit_to(QsDocument *self, const QsProject *project, QsEdit edit)
{
    if (qs_project_equal(project, self->project))
        return;
    if (!same_but_for_panel(project, self->project))
        record(self, project, edit);
    if (qs_project_whole_trace(project) != qs_project_whole_trace(self->project))
        g_clear_pointer(&self->followed, qs_recovery_unref);
    else if (!qs_project_shares_recovery(project, self->project))
        QS_SET_REF(qs_recovery, &self->followed, self->recovery);
    show(self, project, edit == QS_EDIT_DRAG);
}

gboolean qs_document_set(QsDocument *self, const char *key, GVariant *value, QsEdit edit,
                         GError **error)
{
    g_autoptr(QsProject) project = qs_project_ref(self->project);

    if (!qs_project_set(&project, key, value, error))
        return FALSE;
    edit_to(self, project, edit);
    return TRUE;
}

gboolean qs_document_apply(QsDocument *self, GVariant *changes, GError **error)
{
    g_autoptr(QsProject) project = qs_project_ref(self->project);

    if (!qs_project_apply(&project, changes, error))
        return FALSE;
    edit_to(self, project, QS_EDIT_SINGLE);
    return TRUE;
}

void qs_document_open_log(QsDocument *self, const QsTrace *trace, const QsRecovery *recovery)
{
    g_autoptr(QsProject) project = qs_project_ref(self->project);

    qs_project_open_log(&project, trace, recovery);
    edit_to(self, project, QS_EDIT_SINGLE);
}

void qs_document_set_trace(QsDocument *self, const QsTrace *trace)
{
    qs_document_open_log(self, trace, NULL);
}

void qs_document_keep(QsDocument *self, const QsKeptResult *kept, const QsProject *computed_for)
{
    if (qs_project_whole_trace(computed_for) != qs_project_whole_trace(self->project) ||
        qs_kept_equal(kept, qs_project_kept(self->project)))
        return;
    qs_project_keep(&self->project, kept);
    g_signal_emit(self, changed_signal, 0, FALSE);
}

/* The latest result stays, for as long as its trace does. */
static void go_to(QsDocument *self, const QsProject *then)
{
    g_autoptr(QsProject) project = qs_project_ref(then);

    if (qs_project_kept(self->project) &&
        qs_project_whole_trace(then) == qs_project_whole_trace(self->project))
        qs_project_keep(&project, qs_project_kept(self->project));
    show_as_it_was(self, project);
}

gboolean qs_document_can_undo(QsDocument *self)
{
    return self->n_done > 0;
}

gboolean qs_document_can_redo(QsDocument *self)
{
    return self->n_done < self->steps->len;
}

void qs_document_undo(QsDocument *self)
{
    if (!qs_document_can_undo(self))
        return;
    self->step_open = FALSE;
    go_to(self, g_array_index(self->steps, Step, --self->n_done).before);
}

void qs_document_redo(QsDocument *self)
{
    if (qs_document_can_redo(self))
        go_to(self, g_array_index(self->steps, Step, self->n_done++).after);
}

static void set_origin(QsDocument *self, GFile *file, const char *name)
{
    g_autofree char *old_name = self->name;

    self->name = file ? qs_file_display_name(file) : g_strdup(name);
    g_set_object(&self->file, file);
}

void qs_document_replace(QsDocument *self, const QsProject *project, GFile *file, const char *name,
                         gboolean modified)
{
    g_autoptr(QsProject) held = qs_project_ref(project);

    g_array_set_size(self->steps, 0);
    self->n_done = 0;
    self->step_open = FALSE;
    QS_SET_REF(qs_project, &self->saved, modified ? NULL : held);
    set_origin(self, file, name);
    g_signal_emit(self, replaced_signal, 0);
    show_as_it_was(self, held);
}

void qs_document_mark_saved(QsDocument *self, const QsProject *saved, GFile *file)
{
    QS_SET_REF(qs_project, &self->saved, saved);
    set_origin(self, file, NULL);
    g_signal_emit(self, changed_signal, 0, FALSE);
}

const QsProject *qs_document_get_project(QsDocument *self)
{
    return self->project;
}

GFile *qs_document_get_file(QsDocument *self)
{
    return self->file;
}

const char *qs_document_get_name(QsDocument *self)
{
    return self->name;
}

const QsProject *qs_document_get_saved(QsDocument *self)
{
    return self->saved;
}

gboolean qs_document_is_modified(QsDocument *self)
{
    return !self->saved || !same_but_for_panel(self->saved, self->project) ||
           !qs_kept_equal(qs_project_kept(self->saved), qs_project_kept(self->project));
}

double qs_document_get_mean_size(QsDocument *self)
{
    return self->mean_size;
}

const QsRecovery *qs_document_get_recovery(QsDocument *self)
{
    return self->recovery;
}

static void qs_document_finalize(GObject *object)
{
    QsDocument *self = QS_DOCUMENT(object);

    g_clear_pointer(&self->project, qs_project_unref);
    g_clear_pointer(&self->saved, qs_project_unref);
    g_clear_pointer(&self->measured, qs_project_unref);
    g_clear_pointer(&self->recovery, qs_recovery_unref);
    g_clear_pointer(&self->followed, qs_recovery_unref);
    g_clear_object(&self->measuring);
    set_origin(self, NULL, NULL);
    g_array_unref(self->steps);
    G_OBJECT_CLASS(qs_document_parent_class)->finalize(object);
}

static void qs_document_class_init(QsDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_document_finalize;
    changed_signal = QS_NEW_SIGNAL(class, "changed", G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
    replaced_signal = QS_NEW_SIGNAL(class, "replaced", G_TYPE_NONE, 0);
}

static void qs_document_init(QsDocument *self)
{
    self->project = qs_project_new();
    self->saved = qs_project_ref(self->project);
    self->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(self->steps, clear_step);
    measure(self);
}

QsDocument *qs_document_new(void)
{
    return g_object_new(QS_TYPE_DOCUMENT, NULL);
}
