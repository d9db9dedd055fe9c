import { filled } from '../hosts/claude/to-answer.ts';
import type { Container } from '../rules/source.ts';
import type { JsonObject } from '../util/json.ts';

const DEFAULT_IMAGE = 'mcr.microsoft.com/devcontainers/base:ubuntu';
const MIB = 2 ** 20;

/** The config's `env` stays out of it: hookify sets that in each session, and it may name secrets. */
export function toDevcontainer(
  { image = DEFAULT_IMAGE, requests = {}, limits = {} }: Container,
  name: string,
): JsonObject {
  for (const resource of ['cpu', 'memory'] as const) {
    if ((requests[resource] ?? 0) > (limits[resource] ?? Infinity))
      throw new Error(`resources.requests.${resource} is more than resources.limits.${resource}. Raise the limit.`);
  }
  const runArgs = [limits.cpu && `--cpus=${limits.cpu}`, limits.memory && `--memory=${inUnits(limits.memory)}`].filter(
    Boolean,
  );
  return {
    name,
    image,
    features: {
      'ghcr.io/devcontainers/features/node:1': { version: 'lts' },
      'ghcr.io/anthropics/devcontainer-features/claude-code:1': {},
    },
    hostRequirements: filled({
      cpus: requests.cpu && Math.ceil(requests.cpu),
      memory: requests.memory && `${inUnits(requests.memory)}b`,
    }),
    runArgs: runArgs.length > 0 ? runArgs : undefined,
    containerEnv: { DEVCONTAINER: 'true' },
  };
}

/** Both formats count in powers of two, and in whole numbers. */
function inUnits(bytes: number): string {
  const mebibytes = Math.ceil(bytes / MIB);
  return mebibytes % 1024 === 0 ? `${mebibytes / 1024}g` : `${mebibytes}m`;
}
