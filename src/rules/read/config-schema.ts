import * as z from 'zod/mini';
import { readQuantity } from '../../util/quantity.ts';
import { LINT_CODES } from '../finding.ts';

const described = <T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> =>
  z.optional(schema).check(z.describe(description));
const text = z.string().check(z.minLength(1));

const quantity = (least: number): z.ZodMiniOptional =>
  z.optional(z.union([z.string(), z.number()]).check(z.refine((written) => (readQuantity(written) ?? 0) >= least)));
/** `512m` of memory is half a byte, and `4` four bytes. */
const amounts = z.strictObject({ cpu: quantity(0.001), memory: quantity(2 ** 20) });

/** The config file. schema/hookify.schema.json is generated from this. */
export function configSchema(packs: readonly string[]) {
  return z.strictObject({
    version: z.literal(1).check(z.describe('The version of this format.')),
    requires: described(
      z.union([z.string().check(z.regex(/^\d+(?:\.\d+){0,2}$/)), z.number()]),
      'The oldest version of hookify that understands these rules.',
    ),
    packs: described(z.array(z.enum(packs)), 'Rule packs to switch on.'),
    guidance: described(
      z.array(z.union([text, z.strictObject({ quote: text, held_by: z.optional(text) })])),
      'Statements of the instructions that need no rule, or that something else holds.',
    ),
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
    image: described(z.string().check(z.regex(/^\w\S*$/)), 'The image for "hookify devcontainer".'),
    resources: described(
      z.strictObject({ requests: z.optional(amounts), limits: z.optional(amounts) }),
      'What that container needs and may use, in Kubernetes quantities such as 1500m and 4Gi.',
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
