// SPDX-License-Identifier: GPL-3.0-or-later
/* GLib is not built with ThreadSanitizer, which therefore cannot see the order that its locks and
 * reference counts impose. The linker wraps each call below so that it is told. Silencing GLib's
 * callers instead would hide real races too. */
#include <gio/gio.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAP(result, name, ...)                                                                    \
    result __real_##name(__VA_ARGS__);                                                             \
    result __wrap_##name(__VA_ARGS__);                                                             \
    result __wrap_##name(__VA_ARGS__)

WRAP(void, g_mutex_lock, GMutex *mutex)
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

WRAP(gboolean, g_once_init_enter, volatile void *location)
{
    const gboolean first = __real_g_once_init_enter(location);
    __tsan_acquire((void *)location);
    return first;
}

WRAP(void, g_once_init_leave, volatile void *location, gsize result)
{
    __tsan_release((void *)location);
    __real_g_once_init_leave(location, result);
}

static _Thread_local GDestroyNotify pending_clear;

static void acquire_and_clear(gpointer box)
{
    __tsan_acquire(box);
    if (pending_clear)
        pending_clear(box);
}

WRAP(void, g_atomic_rc_box_release_full, gpointer box, GDestroyNotify clear)
{
    __tsan_release(box);
    pending_clear = clear;
    __real_g_atomic_rc_box_release_full(box, acquire_and_clear);
}

static void run_task(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    __tsan_acquire(task);
    const GTaskThreadFunc *function = g_object_get_data(G_OBJECT(task), "wrapped-function");
    (*function)(task, source, data, cancellable);
}

WRAP(void, g_task_run_in_thread, GTask *task, GTaskThreadFunc function)
{
    g_object_set_data_full(G_OBJECT(task), "wrapped-function",
                           g_memdup2(&function, sizeof function), g_free);
    __tsan_release(task);
    __real_g_task_run_in_thread(task, run_task);
}
