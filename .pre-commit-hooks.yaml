- id: hookify
  name: hookify
  description: Hold the staged changes to the repository's hookify rules.
  entry: bin/hookify check --staged
  language: script
  pass_filenames: false
  always_run: true
