// Each shell's script only asks `hookify completion --after WORDS` what may come next, so it never goes stale.

import { Argument, type Command, Option } from 'commander';
import { packNames } from '../rules/packs.ts';
import { topics } from './docs.ts';
import { UsageError } from './kit/input.ts';
import { print } from './kit/output.ts';
import { openWholeRulebook } from './kit/selection.ts';

const SCRIPTS: Record<string, string> = {
  bash: `_hookify() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do
    [[ $word == "$2"* ]] && COMPREPLY+=("$word")
  done < <(hookify completion --after "\${COMP_WORDS[*]:1:COMP_CWORD-1}" 2>/dev/null)
}
complete -o default -F _hookify hookify`,
  zsh: `#compdef hookify
_hookify() {
  compadd -- \${(f)"$(hookify completion --after "\${words[2,CURRENT-1]}" 2>/dev/null)"} || _files
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }
compdef _hookify hookify`,
  fish: `complete -c hookify -a '(hookify completion --after=(string join " " -- (commandline -opc)[2..] "") 2>/dev/null)'`,
};
const TAKE_RULES = ['show', 'edit', 'enable', 'disable', 'remove', 'test', 'try', 'replay'];

export function completionCommand(program: Command): void {
  program
    .command('completion')
    .description('print a script that completes subcommands, flags and rules')
    .addArgument(new Argument('[shell]').choices(Object.keys(SCRIPTS)))
    .addOption(new Option('--after <words>').hideHelp())
    .addHelpText('after', '\nExamples:\n  eval "$(hookify completion bash)"\n  hookify completion fish | source')
    .action((shell: string | undefined, { after }: { after?: string }) => {
      if (after === undefined && !shell) throw new UsageError('name a shell: bash, zsh or fish.');
      // A rule's name may hold anything, and a shell must not act on it.
      const words =
        after === undefined
          ? [SCRIPTS[shell ?? ''] ?? '']
          : nextWords(program, after.split(' ')).filter((word) => /^[\p{L}\p{N}_./-]+$/u.test(word));
      for (const word of words) print(word);
    });
}

function nextWords(program: Command, words: string[]): string[] {
  const command = words.reduce(
    (parent, word) => parent.commands.find((each) => [each.name(), ...each.aliases()].includes(word)) ?? parent,
    program,
  );
  const choices = command.options.find(({ long }) => long === words.findLast(Boolean))?.argChoices;
  if (choices) return choices;
  const path = [command.parent?.name(), command.name()];
  return [
    ...command.commands.map((each) => each.name()),
    ...command.registeredArguments.flatMap(({ argChoices = [] }) => argChoices),
    ...(command.parent === program && TAKE_RULES.includes(command.name())
      ? openWholeRulebook().entries.map(({ rule }) => rule.name)
      : []),
    ...(path.includes('packs') ? packNames() : []),
    ...(path.includes('docs') ? topics() : []),
    ...command.options.flatMap(({ long, hidden }) => (hidden ? [] : (long ?? []))),
  ];
}
