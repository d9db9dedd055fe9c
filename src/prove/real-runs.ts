// Checks and the judge, really run on an example.

import { lstatSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { editedFile } from '../engine/event.ts';
import { asFilePayload } from '../hosts/claude/file-operations.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { askJudge } from '../run/ask-judge.ts';
import { materialFor } from '../run/judge-material.ts';
import { openChecker } from '../run/open-checker.ts';
import { asObject, asString } from '../util/json.ts';
import { machineFacts } from '../world/machine-facts.ts';
import type { RealRuns } from './run-examples.ts';

export function realRuns({ config, places }: Rulebook): RealRuns {
  return (payload, { given }, facts) => ({
    async runCheck(rule, event) {
      const fields = asObject(given);
      const text = asString(fields.new_text ?? fields.content ?? fields.new_string);
      const file = event.view?.path ?? editedFile(event);
      const written = event.change?.texts()?.after ?? text;
      // A check before the call finds the file as it was.
      const staged = file && written !== undefined && event.stage !== 'before' ? stage(file, written) : undefined;
      const moved = staged && toEvent(asFilePayload(payload, staged.path, written), rule.root);
      const checker = openChecker(payload, config.env, { ...facts, disk: machineFacts(rule.root).disk });
      try {
        return await checker(rule, moved || event);
      } finally {
        staged?.remove();
      }
    },
    judge(rule, subject) {
      const log = { session: 'try', project: places.main, event: subject.events[0]?.name ?? '' };
      return askJudge(rule, materialFor(subject, facts, undefined), { model: config.judgeModel, log });
    },
  });
}

/** Writes an example's text where its file would be; if a real file is there, in a new folder beside it. */
function stage(file: string, text: string): { path: string; remove(): void } {
  const isTaken = lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  const made = isTaken
    ? mkdtempSync(join(dirname(file), 'hookify-try-'))
    : mkdirSync(dirname(file), { recursive: true });
  const path = isTaken ? join(made ?? '', basename(file)) : file;
  writeFileSync(path, text, { flag: 'wx' });
  return { path, remove: () => rmSync(made ?? path, { recursive: true, force: true }) };
}
