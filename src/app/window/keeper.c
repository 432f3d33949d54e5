// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/keeper.h"

#include "study/project/kept.h"

#include <glib/gi18n.h>

static const QsKeptResult *kept_by(const QsShell *shell)
{
    return qs_project_kept(qs_document_get_project(shell->document));
}

void qs_keeper_take(QsShell *shell, QsWorker *worker)
{
    const QsReport *report = qs_worker_get_report(worker);

    if (qs_worker_get_state(worker) == QS_WORKER_DONE && report->kept)
        qs_document_keep(shell->document, report->kept, qs_worker_get_answered(worker));
}

void qs_keeper_restore(QsShell *shell, QsWorker *worker)
{
    if (qs_worker_get_state(worker) == QS_WORKER_WAITING &&
        qs_kept_belongs_to(kept_by(shell), qs_document_get_project(shell->document)))
        qs_worker_run(worker);
}

void qs_keeper_run(QsShell *shell, QsWorker *worker, QsRange zoom)
{
    g_autoptr(QsProject) bare = qs_project_ref(qs_document_get_project(shell->document));

    qs_project_keep(&bare, NULL);
    qs_worker_request(worker, bare, zoom, FALSE);
    qs_worker_run(worker);
}

void qs_keeper_announce(QsShell *shell, QsWorker *worker, gboolean just_opened)
{
    const QsKeptResult *kept = kept_by(shell);
    const QsProject *project = qs_document_get_project(shell->document);
    const char *panel = "";

    if (kept && kept->damage && just_opened) {
        g_autofree char *text = g_strdup_printf(
            /* Translators: %s is a sentence that says why. */
            _("The project has opened without the result of its simulation. %s Run the simulation "
              "to get it again."),
            kept->damage);
        qs_shell_alert(shell, _("Could Not Read the Saved Simulation"), text);
    }
    if (kept && !kept->damage && g_variant_lookup(kept->settings, "panel", "&s", &panel) &&
        qs_project_chose(project, "panel", panel) && !qs_kept_belongs_to(kept, project) &&
        !qs_worker_get_report(worker))
        qs_shell_toast(shell, _("The saved simulation has other settings"), _("_Go Back to Them"),
                       "win.show-kept");
}

static void show_kept(QsShell *shell)
{
    const QsKeptResult *kept = kept_by(shell);
    g_autoptr(GError) error = NULL;

    if (kept && !kept->damage && !qs_document_apply(shell->document, kept->settings, &error))
        qs_shell_toast(shell, error->message, NULL, NULL);
}

void qs_keeper_add_action(QsShell *shell)
{
    qs_actions_add(shell->actions, "show-kept", NULL, G_CALLBACK(show_kept), shell);
}
