# SPDX-License-Identifier: GPL-3.0-or-later
# A module may use only the modules that its own meson.build names, all of which come before it.
subdir('model')
subdir('solver')
subdir('sim')
subdir('trace')
subdir('fit')
subdir('recover')
subdir('plot')
subdir('study')
subdir('cli')
subdir('app')

alias_target('programs', app, cli, translations[0])
