name: hookify
description: Hold a pull request or a push to the repository's hookify rules.
inputs:
  args:
    description: Options for "hookify check", such as --strict.
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      env:
        HOOKIFY_ARGS: ${{ inputs.args }}
      run: |
        read -ra args <<< "$HOOKIFY_ARGS"
        node "$GITHUB_ACTION_PATH/dist/cli.cjs" lint
        node "$GITHUB_ACTION_PATH/dist/cli.cjs" test < /dev/null
        node "$GITHUB_ACTION_PATH/dist/cli.cjs" check "${args[@]}"
