// The config's `env`, with `sm://` secrets read through the user's aws CLI. Their values are never stored by hookify.
import { homeDir } from '../hosts/claude/dirs.ts';
import { safeExcerpt } from '../util/scrub.ts';
import { runProgram } from './process.ts';

export interface Environment {
  variables: Record<string, string>;
  /** The values that must not appear in any message. */
  secrets: string[];
  faults: string[];
}

const PREFIX = 'sm://';
const AWS_TIMEOUT_MS = 30_000;

export async function resolveEnvironment(env: Record<string, string>): Promise<Environment> {
  const entries = Object.entries(env);
  const plain = Object.fromEntries(entries.filter(([, value]) => !value.startsWith(PREFIX)));
  const wanted = entries.filter(([, value]) => value.startsWith(PREFIX));
  const results = await Promise.all(
    wanted.map(async ([name, url]) => ({ name, url, read: await readSecret(url.slice(PREFIX.length), plain) })),
  );
  const environment: Environment = { variables: { ...plain }, secrets: [], faults: [] };
  for (const { name, url, read } of results) {
    if ('fault' in read)
      environment.faults.push(`${name} is not set, as the secret ${url} cannot be read: ${read.fault}`);
    else {
      environment.variables[name] = read.value;
      environment.secrets.push(read.value);
    }
  }
  return environment;
}

async function readSecret(id: string, plain: Record<string, string>): Promise<{ value: string } | { fault: string }> {
  // The aws CLI would take `-x` for a flag and `file://x` for a file to read.
  if (!/^[\w/+=.@][\w/+=.@:!-]*$/.test(id) || id.includes('://')) return { fault: 'that is not a name or an ARN.' };
  const region = /^arn:[^:]+:secretsmanager:([\w-]+):/.exec(id)?.[1];
  const args = ['secretsmanager', 'get-secret-value', '--secret-id', id, '--query', 'SecretString', '--output', 'text'];
  const env = { ...process.env, ...plain, AWS_PAGER: '', AWS_CLI_AUTO_PROMPT: 'off' };
  const { code, fault, stdout, stderr } = await runProgram('aws', region ? [...args, '--region', region] : args, {
    cwd: homeDir(),
    env,
    timeoutMs: AWS_TIMEOUT_MS,
  });
  if (fault)
    return { fault: fault.includes('ENOENT') ? 'the aws CLI is not on the PATH. Install it.' : `aws failed. ${fault}` };
  if (code !== 0)
    return { fault: `${safeExcerpt(stderr, 300) || `aws exited with code ${code}.`}\n${adviceOn(stderr)}` };
  const value = stdout.replace(/\r?\n$/, '');
  // That is how `--output text` prints a missing SecretString.
  return value === 'None' ? { fault: 'it is binary, and only text secrets can be used.' } : { value };
}

function adviceOn(stderr: string): string {
  if (stderr.includes('ResourceNotFoundException')) return 'Check its name and the region.';
  if (/AccessDenied|DecryptionFailure/.test(stderr))
    return 'It needs secretsmanager:GetSecretValue, and kms:Decrypt for a key of your own.';
  if (/region/i.test(stderr)) return 'Set AWS_REGION, or use the ARN.';
  return 'Check your login with: aws sts get-caller-identity';
}
