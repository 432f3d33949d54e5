# SPDX-License-Identifier: GPL-3.0-or-later
datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'
identity = {'APP_ID': app_id}

desktop_file = i18n.merge_file(
  input: configure_file(input: 'app.desktop.in.in', output: '@BASENAME@', configuration: identity),
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'applications',
)

metainfo_file = i18n.merge_file(
  input: configure_file(
    input: 'app.metainfo.xml.in.in',
    output: '@BASENAME@',
    configuration: identity,
  ),
  output: app_id + '.metainfo.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'metainfo',
)

mime_file = i18n.merge_file(
  input: configure_file(input: 'app.mime.xml.in.in', output: '@BASENAME@', configuration: identity),
  output: app_id + '.xml',
  po_dir: po_dir,
  install: true,
  install_dir: datadir / 'mime' / 'packages',
)

foreach kind, suffix : {'scalable': '.svg', 'symbolic': '-symbolic.svg'}
  folder = 'icons' / 'hicolor' / kind / 'apps'
  install_data(folder / 'app' + suffix, rename: app_id + suffix, install_dir: datadir / folder)
endforeach

# Building needs none of these tools; each that is there is used.
desktop_validator = find_program('desktop-file-validate', required: false)
metainfo_validator = find_program('appstreamcli', required: false)
mime_updater = find_program('update-mime-database', required: false)

gnome.post_install(
  gtk_update_icon_cache: find_program(
    'gtk4-update-icon-cache',
    'gtk-update-icon-cache',
    required: false,
  ).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: mime_updater.found(),
)

if desktop_validator.found()
  test('desktop-file', desktop_validator, args: desktop_file, suite: 'data')
endif
if metainfo_validator.found()
  test('metainfo', metainfo_validator, args: ['validate', '--no-net', metainfo_file], suite: 'data')
endif
if mime_updater.found() and find_program('gio', required: false).found()
  test('mime-type', find_program('check-mime-type'), args: [mime_file, desktop_file], suite: 'data')
endif
test(
  'flatpak-manifest',
  find_program('check-manifest'),
  args: [meson.project_source_root() / 'flatpak' / app_id + '.json', app_id],
  suite: 'data',
)
