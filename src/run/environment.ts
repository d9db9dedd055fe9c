// The config's `env`, with `sm://` secrets read through the user's aws CLI. Their values are never stored by hookify.

import { homeDir } from '../hosts/claude/dirs.ts';
import { isObject, own, parseJson } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';
import { remembering } from '../util/once.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { runProgram } from './process.ts';

export interface Environment {
  variables: Record<string, string>;
  /** The values that must not appear in any message. */
  secrets: string[];
  faults: string[];
}

const PREFIX = 'sm://';
export const AWS_TIMEOUT_MS = 30_000;
/** A shorter value, such as `on` or `1`, would be found all over a message. */
const SHORTEST_HIDDEN = 4;

type SecretRead = { value: string } | { fault: string };

export async function resolveEnvironment(env: Record<string, string>): Promise<Environment> {
  const entries = Object.entries(env);
  const plain = Object.fromEntries(entries.filter(([, value]) => !value.startsWith(PREFIX)));
  const wanted = entries.filter(([, value]) => value.startsWith(PREFIX));
  const read = remembering((id) => readSecret(id, plain));
  const environment: Environment = { variables: { ...plain }, secrets: [], faults: [] };
  const results = await Promise.all(
    wanted.map(async ([name, url]) => {
      const [id = '', key] = url.slice(PREFIX.length).split(/#(.*)/s);
      const whole = await read(id);
      if ('value' in whole) environment.secrets.push(whole.value, ...valuesInside(whole.value));
      return { name, url, picked: key === undefined || 'fault' in whole ? whole : pickKey(whole.value, key) };
    }),
  );
  for (const { name, url, picked } of results) {
    if ('fault' in picked)
      environment.faults.push(`${name} is not set, because the secret ${url} cannot be read: ${picked.fault}`);
    else environment.variables[name] = picked.value;
  }
  // Longest first, so that no secret is left in pieces around a shorter one.
  environment.secrets.sort((a, b) => b.length - a.length);
  return environment;
}

function pickKey(secret: string, key: string): SecretRead {
  const parsed = parseJson(secret);
  if (!isObject(parsed)) return { fault: 'it is not a JSON object, so it has no keys.' };
  const value = own(parsed, key);
  if (value === undefined) return { fault: `it has no key "${key}".${suggest(key, Object.keys(parsed))}` };
  return { value: typeof value === 'string' ? value : JSON.stringify(value) };
}

/** Each as it is, and as JSON spells it. */
function valuesInside(secret: string): string[] {
  const leaves = (value: unknown): string[] => {
    if (typeof value === 'object') return Object.values(value ?? {}).flatMap(leaves);
    return typeof value === 'string' || typeof value === 'number'
      ? [String(value), JSON.stringify(String(value)).slice(1, -1)]
      : [];
  };
  return leaves(parseJson(secret)).filter((text) => text.length >= SHORTEST_HIDDEN);
}

async function readSecret(id: string, plain: Record<string, string>): Promise<SecretRead> {
  // The aws CLI would take `-x` for a flag and `file://x` for a file to read.
  if (!/^[\w/+=.@][\w/+=.@:!-]*$/.test(id) || id.includes('://')) return { fault: 'that is not a name or an ARN.' };
  const region = /^arn:[^:]+:secretsmanager:([\w-]+):/.exec(id)?.[1];
  const args = ['secretsmanager', 'get-secret-value', '--secret-id', id, '--query', 'SecretString', '--output', 'text'];
  const env = { ...process.env, ...plain, AWS_PAGER: '', AWS_CLI_AUTO_PROMPT: 'off' };
  const { code, fault, isMissing, stdout, stderr } = await runProgram(
    'aws',
    region ? [...args, '--region', region] : args,
    { cwd: homeDir(), env, timeoutMs: AWS_TIMEOUT_MS },
  );
  if (fault) return { fault: isMissing ? 'the aws CLI is not on the PATH. Install it.' : `aws failed. ${fault}` };
  if (code !== 0)
    return { fault: `${safeExcerpt(stderr, 300) || `aws exited with code ${code}.`}\n${adviceOn(stderr)}` };
  const value = stdout.replace(/\r?\n$/, '');
  // That is how `--output text` prints a missing SecretString.
  return value === 'None' ? { fault: 'it is binary, and only text secrets can be used.' } : { value };
}

function adviceOn(stderr: string): string {
  if (/(?:marked|scheduled) for deletion|marked deleted/.test(stderr))
    return 'It is marked for deletion. To keep it: aws secretsmanager restore-secret --secret-id NAME';
  if (stderr.includes('ResourceNotFoundException')) return 'Check its name and the region.';
  if (/AccessDenied|DecryptionFailure/.test(stderr))
    return 'It needs secretsmanager:GetSecretValue, and kms:Decrypt for a key of your own.';
  if (/region/i.test(stderr)) return 'Set AWS_REGION, or use the ARN.';
  return 'Check your login with: aws sts get-caller-identity';
}
