# SPDX-License-Identifier: GPL-3.0-or-later
project(
  'queuescope',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=debugoptimized'],
)

# Whoever publishes the application must own this domain.
app_id = 'org.queuescope.Queuescope'

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

config = configuration_data()
config.set_quoted('QS_APP_ID', app_id)
config.set_quoted('QS_VERSION', meson.project_version())
config.set_quoted('QS_DATADIR', get_option('prefix') / get_option('datadir'))
config.set_quoted('QS_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-D_DEFAULT_SOURCE',
  # Debian 12's API level, so that newer runtimes build the same code without warnings.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-fno-math-errno',
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wno-overlength-strings',
    '-Wno-unused-parameter',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

if get_option('fuzz')
  # Tracing every comparison would halve the inputs tried; those of texts are traced all the same.
  add_project_arguments('-fsanitize=fuzzer-no-link', '-fno-sanitize-coverage=trace-cmp,stack-depth', language: 'c')
endif

math_dep = cc.find_library('m')
gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
gsl_dep = dependency('gsl', version: '>= 2.7', include_type: 'system')
json_dep = dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system')
archive_dep = dependency('libarchive', version: '>= 3.4', include_type: 'system')
xml_dep = dependency('libxml-2.0', version: '>= 2.9', include_type: 'system')
pangocairo_dep = dependency('pangocairo', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')

headers_dep = declare_dependency(include_directories: ['.', 'src'])

subdir('data')
subdir('resources')
subdir('po')
subdir('src')
install_man('docs/man/queuescope.1', 'docs/man/queuescope-cli.1')

if get_option('tests')
  subdir('tests')
endif
