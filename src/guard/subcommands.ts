// Every subcommand of `hookify`. The command is built from this table, and so is the guard, so that none can be forgotten.

export interface Subcommand {
  /** Its heading in the help. */
  group: string;
  /** What the user is asked about when Claude runs it: all of it, or these of its own subcommands and flags. */
  guarded: boolean | string[];
  /** Other names that people guess. */
  aliases?: string[];
}

const grouped = (group: string, rows: Record<string, Omit<Subcommand, 'group'>>): Record<string, Subcommand> =>
  Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, { ...row, group }]));
const READS = { guarded: false };
const ACTS = { guarded: true };

export const SUBCOMMANDS: Record<string, Subcommand> = {
  ...grouped('Rules', {
    list: { ...READS, aliases: ['ls'] },
    show: { ...READS, aliases: ['cat'] },
    new: { ...ACTS, aliases: ['add', 'create'] },
    edit: ACTS,
    enable: ACTS,
    disable: ACTS,
    remove: { ...ACTS, aliases: ['rm', 'delete'] },
    packs: { guarded: ['add', 'update', 'remove'], aliases: ['pack'] },
  }),
  ...grouped('Proof', {
    test: READS,
    try: ACTS,
    explain: READS,
    replay: READS,
    lint: READS,
    check: { guarded: ['--run'] },
  }),
  ...grouped('What happened', {
    log: { ...READS, aliases: ['logs'] },
    stats: READS,
    report: { guarded: ['--out'] },
    audit: READS,
    coverage: READS,
    history: READS,
    sessions: READS,
  }),
  ...grouped('Setup', {
    init: ACTS,
    doctor: { ...READS, aliases: ['status'] },
    trust: ACTS,
    untrust: ACTS,
    config: { guarded: ['init', 'set', 'add', 'unset'] },
    hooks: { guarded: ['add', 'edit', 'remove', 'enable', 'disable', 'test', 'import', 'export --output|-o'] },
    permissions: { guarded: ['add', 'remove'] },
    plugin: ACTS,
    devcontainer: { guarded: ['--write'] },
    completion: READS,
    docs: READS,
  }),
};

/** The command patterns, after the program, of all that is guarded. A variable may stand for any subcommand. */
export function guardedPatterns(): string[] {
  const patterns = Object.entries(SUBCOMMANDS).flatMap(([name, { guarded, aliases = [] }]) => {
    const names = [name, ...aliases].join('|');
    if (typeof guarded === 'boolean') return guarded ? [names] : [];
    return [...guarded, '$*'].map((rest) => `${names} ${rest}`);
  });
  return [...patterns, '$*'];
}
