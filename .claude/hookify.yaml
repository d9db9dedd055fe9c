# yaml-language-server: $schema=../schema/hookify.schema.json
version: 1
requires: 0.3.0
packs: [git, filesystem, checks]
guidance:
  - says how the code is laid out, and how to add to it.
  - quote: Source is strictly typed, with no `any`.
    held_by: Biome and tsc
  - quote: Each folder of `src/` imports only from those above it
    held_by: test/project/structure.test.mjs
  - Keep each fact about a field, a key or a program in its row
  - Branch on codes and on what an agent can do
  - Dangerous commands in tests are text to match, and are never run.
  - Docs describe today's product in plain, whole sentences.
