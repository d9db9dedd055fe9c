- id: hookify
  name: hookify
  description: Hold the staged changes to the repository's hookify rules.
  entry: bin/hookify check --staged --
  language: script
  require_serial: true
  verbose: true
  always_run: true
