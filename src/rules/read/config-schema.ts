import * as z from 'zod/mini';
import { LINT_CODES } from '../finding.ts';

const described = <T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> =>
  z.optional(schema).check(z.describe(description));
const text = z.string().check(z.minLength(1));

/** The config file. schema/hookify.schema.json is generated from this. */
export function configSchema(packs: readonly string[]) {
  return z.strictObject({
    version: z.literal(1).check(z.describe('The version of this format.')),
    packs: described(z.array(z.enum(packs)), 'Rule packs to switch on.'),
    disable: described(z.array(text), 'Rules to switch off, by name.'),
    strict: described(
      z.boolean(),
      'Ask before every shell command and edit while a rule file is broken or setup has failed.',
    ),
    env: described(
      z.record(z.string().check(z.regex(/^[A-Za-z_]\w*$/)), z.union([z.string(), z.number(), z.boolean()])),
      "Variables for Claude's shell, checks and scripts. sm://NAME is read from AWS Secrets Manager.",
    ),
    hooks: described(
      z.strictObject({
        setup: described(text, 'A script to run when a new session starts.'),
        teardown: described(text, 'A script to run when a session ends.'),
      }),
      'Scripts, as paths from the folder that holds .claude/.',
    ),
    timeout: described(
      z.union([text, z.number()]),
      'How long those scripts may run, such as 90s or 1h30m. At most 4h.',
    ),
    tests: described(z.array(text), "Command patterns that run this project's tests, beside those that hookify knows."),
    judge_model: described(
      z.string().check(z.regex(/^\w\S*$/)),
      'The model that answers "judge". The default is haiku.',
    ),
    lint: described(
      z.partialRecord(z.enum(LINT_CODES), z.enum(['off', 'warning', 'error'])),
      'The severity of lint codes.',
    ),
  });
}

export function configJsonSchema(packs: readonly string[]): unknown {
  return { title: 'hookify config', ...z.toJSONSchema(configSchema(packs), { target: 'draft-7' }) };
}
