import { join } from 'node:path';
import type { Command } from 'commander';
import { pluginRoot } from '../hosts/claude/dirs.ts';
import { listDir, readText } from '../util/files.ts';
import { suggest } from '../util/nearest.ts';
import { print, printTable } from './kit/output.ts';

export function docsCommand(program: Command): void {
  program
    .command('docs')
    .description('print a page of the manual')
    .argument('[topic]', 'such as rules or recipes')
    .action((topic: string | undefined) => {
      const pageOf = (name: string): string => readText(join(pluginRoot(), 'docs', `${name}.md`)) ?? '';
      const headingsOf = (name: string): string =>
        pageOf(name)
          .match(/(?<=^##? ).*/gm)
          ?.join(', ') ?? '';
      if (topic === undefined) printTable(topics().map((name) => [name, headingsOf(name)]));
      else if (topics().includes(topic)) print(pageOf(topic).trimEnd());
      else throw new Error(`there is no page "${topic}".${suggest(topic, topics())}`);
    });
}

export function topics(): string[] {
  return listDir(join(pluginRoot(), 'docs')).map(({ name }) => name.replace(/\.md$/, ''));
}
