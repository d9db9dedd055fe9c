import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { describeFinding, isError } from '../rules/finding.ts';
import { toDevcontainer } from '../settings/to-devcontainer.ts';
import { formatJson } from '../util/json.ts';
import { createFile } from '../util/update-file.ts';
import { print, printError, shownPath } from './kit/output.ts';
import { openRulebook } from './kit/selection.ts';

const FILES = ['.devcontainer/devcontainer.json', '.devcontainer.json'];

export function devcontainerCommand(program: Command): void {
  program
    .command('devcontainer')
    .description("print the config's image and resources as a devcontainer.json")
    .option('--write', 'save it, if the project has none')
    .action(({ write }: { write?: boolean }) => {
      const { config, findings, places } = openRulebook();
      const inConfig = findings.filter(({ file }) => file.endsWith('.yaml'));
      const fault = inConfig.find(isError);
      for (const finding of fault ? [] : inConfig) printError(describeFinding(finding, places.project));
      if (fault) throw new Error(describeFinding(fault, places.project));
      const text = formatJson(toDevcontainer(config.container, basename(places.main)));
      if (!write) return print(text.trimEnd());
      const files = FILES.map((name) => join(places.project, name));
      const [file = ''] = files;
      const existing = files.find((each) => existsSync(each));
      if (existing || !createFile(file, text))
        throw new Error(
          `${shownPath(existing ?? file)} exists, and was left alone. To merge by hand, leave out --write.`,
        );
      print(`Wrote ${shownPath(file)}.`);
    });
}
