// Each figure is a ratio of runs made in turn, so that the machine's speed and load cancel out.
// Usage: npm run bench [-- PAIRS [FILTER]]
import fs from 'node:fs';
import { cpus } from 'node:os';
import { measureCode } from './bench/code.mjs';
import { measureCommits } from './bench/commits.mjs';
import { measureHook } from './bench/hook-alone.mjs';
import { measureInClaude, measureServerMemory } from './bench/in-claude.mjs';
import { base, PAIRS } from './bench/kit.mjs';
import {
  measureAudit,
  measureLargeRepository,
  measureLongSession,
  measureManySessions,
  measureReplay,
} from './bench/scale.mjs';
import { measureWork } from './bench/work.mjs';

const FILTER = process.argv[3] ?? '';
const OTHERS = {
  'server memory': measureServerMemory,
  'long session': measureLongSession,
  'many sessions': measureManySessions,
  'large repository': measureLargeRepository,
  replay: measureReplay,
  code: measureCode,
  work: measureWork,
  audit: measureAudit,
  commits: measureCommits,
};

try {
  console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}, ${PAIRS} pairs`);
  await measureInClaude(FILTER);
  measureHook(FILTER);
  for (const [name, measure] of Object.entries(OTHERS)) if (name.includes(FILTER)) await measure();
} finally {
  fs.rmSync(base, { recursive: true, force: true, maxRetries: 3 });
}
