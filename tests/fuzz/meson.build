# SPDX-License-Identifier: GPL-3.0-or-later
foreach name, dep : {'project': study_dep, 'size': model_dep, 'trace': trace_dep}
  program = 'fuzz-' + name
  needs = [dep, support_dep]
  if get_option('fuzz')
    executable(program, program + '.c', dependencies: needs, link_args: '-fsanitize=fuzzer')
  else
    replay = executable(program, program + '.c', 'replay.c', dependencies: needs)
    # The trace reader has a corpus for each of its readers.
    foreach corpus : [name] + (name == 'trace' ? ['archive', 'json', 'lines', 'log-format', 'xml'] : [])
      test(
        corpus,
        replay,
        args: meson.current_source_dir() / 'corpus' / corpus,
        suite: 'fuzz',
        env: test_env,
        protocol: 'tap',
        timeout: 600,
      )
    endforeach
  endif
endforeach
