# SPDX-License-Identifier: GPL-3.0-or-later
wraps = []
foreach name : [
  'g_mutex_lock',
  'g_mutex_unlock',
  'g_once_init_enter',
  'g_once_init_leave',
  'g_atomic_rc_box_release_full',
  'g_task_run_in_thread',
]
  wraps += '-Wl,--wrap=' + name
endforeach

support_dep = declare_dependency(
  link_whole: static_library('glib-order', 'glib-order.c', dependencies: gio_dep),
  link_args: wraps,
  dependencies: support_dep,
)
