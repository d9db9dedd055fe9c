// What the user sees and has to answer, in the real terminal UI.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bash, hookify, live, sandbox } from '../support/harness.mjs';
import { RECIPES } from '../support/recipes.mjs';
import { BLOCK, config, mine, rule, text } from '../support/say.mjs';
import { hasTmux, inTerminal } from '../support/terminal.mjs';

const README = fs.readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
const block = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'ms').exec(README)[1];
const withDraft = (line, draft) => bash(`${line} <<'RULE'\n${draft}RULE`);
const question = (header, labels) => ({
  header,
  question: `${header}?`,
  multiSelect: false,
  options: labels.map((label) => ({ label, description: label })),
});
const FORM = {
  tool: 'AskUserQuestion',
  input: { questions: [question('Strictness', ['block', 'ask']), question('Scope', ['local', 'project'])] },
};
const words = (text) => text.replace(/\s+/g, ' ').trim();

describe.skipIf(!hasTmux)('with tmux', () => {
  test('a block, /hookify:allow, and the call going through', async () => {
    const box = sandbox(rule(`${BLOCK}command: touch`));
    const turns = [bash('touch made'), { text: 'Refused.' }, bash('touch made'), { text: 'Through.' }];
    await inTerminal(box, { turns, args: ['--allowedTools', 'Bash(touch:*)'] }, async ({ type, until }) => {
      await type('Make it.');
      expect(await until(/Refused\./)).toContain('/hookify:allow');
      expect(box.read('made')).toBeUndefined();
      await type('/hookify:allow');
      expect(await until(/Through\./)).toMatch(/once, until your next prompt:\s+touch made/);
    });
    expect(box.read('made')).toBe('');
  });

  test('after an import of 100 statements, a session tells of what has changed, and the next import sees only that', async () => {
    const lines = Array.from({ length: 100 }, (_, i) => `Never run the tool t${i}.`);
    const guide = (all) => ({ 'AGENTS.md': all.map((line) => `- ${line}\n`).join('') });
    const box = sandbox({ ...guide(lines), ...config(`guidance: ${JSON.stringify(lines.slice(11))}`) });
    const drafts = lines
      .slice(0, 11)
      .map((line, i) => text(`name: t${i}\n${BLOCK}command: t${i}\nsource: AGENTS.md\nquote: ${line}`))
      .join('');
    const key = createHash('sha256').update(drafts).digest('hex').slice(0, 32);
    const turns = [
      withDraft('hookify test --replay -', drafts),
      bash(`hookify new --scope project --tested ${key}`),
      { text: 'All saved.' },
    ];
    await inTerminal(box, { turns }, async ({ type, press, until }) => {
      await type('/hookify:import');
      expect(await until(/Do you want to/)).toMatch(/t9, t10\s.*t0: block on bash/s);
      await press('Enter');
      await until(/All saved\./);
    });
    expect((await hookify(box, ['coverage'])).stdout).toContain('100 statements: 11 enforced, 89 guidance.');

    box.put(guide(['Never run t0 on Fridays.', ...lines.slice(2), 'Use tabs.']));
    await inTerminal(box, { turns: [] }, async ({ until }) => {
      expect(words(await until(/no longer says/))).toMatch(/tool t0\..*tool t1\./);
    });
    const { main } = await live(box, { prompt: '/hookify:import' });
    expect(main[0].match(/^(?:t\d+ \(AGENTS.md\)|AGENTS.md:\d+) .*/gm)).toEqual([
      't0 (AGENTS.md) Never run the tool t0.',
      't1 (AGENTS.md) Never run the tool t1.',
      'AGENTS.md:1 Never run t0 on Fridays.',
      'AGENTS.md:100 Use tabs.',
    ]);
  });

  test('a long check at the stop is named while it runs, and no longer', async () => {
    const box = sandbox(mine('event: stop\nrun: until test -e go; do sleep 0.1; done; false', 'CHECKED'));
    await inTerminal(box, { turns: [{ text: 'Done.' }] }, async ({ type, until }) => {
      await type('Go.');
      await until(/hookify is checking the turn/);
      box.put({ go: '' });
      await until(/^(?!.*hookify is checking).*CHECKED/s);
    });
  });

  test('the README shows the screen as it is', async () => {
    const box = sandbox({ '.claude/hookify.no-force-push.md': block('markdown') });
    await inTerminal(
      box,
      { turns: [bash('git push -f origin main'), { text: 'Refused.' }] },
      async ({ type, until }) => {
        await type('Push it.');
        expect(words(await until(/Refused\./))).toContain(words(block('text')));
      },
    );
  });

  test.each([
    ['use-pnpm', ''],
    ['format', ' --try'],
  ])('from the wish to the saved rule %s there is one form and one approval', async (name, flag) => {
    const box = sandbox({ '~/bin/npx': { script: 'exit 1' } });
    const draft = RECIPES[name].replace('npx', box.path('~/bin/npx'));
    const turns = [
      { tool: 'Skill', input: { skill: 'hookify:writing-rules' } },
      bash('ls'),
      bash('hookify docs recipes'),
      withDraft('hookify test --replay -', draft),
      FORM,
      withDraft(`hookify new --scope local${flag}`, draft),
      { text: 'All saved.' },
    ];
    const prompts = [];
    await inTerminal(box, { turns }, async ({ type, press, until }) => {
      await type('/hookify a wish');
      for (;;) {
        const screen = await until(/All saved\.|Do you want to|Type something else/);
        if (screen.includes('All saved.')) break;
        prompts.push(screen.includes('Do you want to') ? 'approval' : 'form');
        for (const _ of Array(prompts.at(-1) === 'form' ? 3 : 1)) await press('Enter');
        await press('');
      }
    });
    expect(prompts).toEqual(['form', 'approval']);
    expect(JSON.parse((await hookify(box, ['list', '--json'])).stdout)).toMatchObject([{ name, status: 'on' }]);
  });
});
