# yaml-language-server: $schema=../schema/hookify.schema.json
version: 1
packs: [git, filesystem, checks]
