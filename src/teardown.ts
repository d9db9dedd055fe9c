// Runs the teardown script in a process of its own, which outlives Claude Code.
import { runTeardown, type TeardownJob } from './run/lifecycle.ts';

const { HOOKIFY_TEARDOWN: job = '' } = process.env;
delete process.env.HOOKIFY_TEARDOWN;
void runTeardown(JSON.parse(job) as TeardownJob);
