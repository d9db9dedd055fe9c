// Lists that several rules of the packs need. A value that is just `(?&name)` stands for one.

import type { Regex } from '../../engine/rule.ts';
import { own } from '../../util/json.ts';
import { tokenSource } from '../../util/secret-shapes.ts';

const CODE =
  'js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,py,rb,go,rs,java,kt,scala,swift,c,h,cc,cpp,cs,php,ex,exs,dart,zig';

const GLOBS: Record<string, string[]> = {
  '(?&code)': [`*.{${CODE}}`],
  '(?&secret-files)': [
    ...['.env', '.env.*', '.env\\*', '*.env', '.envrc', '.dev.vars', '.dev.vars.*'],
    ...['id_{rsa,dsa,ecdsa,ed25519}*', '*.{pem,key,p12,pfx,p8,ppk,jks,keystore,kdbx}'],
    ...['.{netrc,pgpass,pypirc,git-credentials,vault-token,my.cnf,s3cfg}', '*.tfstate', 'secret{,s}.{,auto.}tfvars'],
    ...[
      '*service{-,_,}{a,A}ccount*.json',
      '*firebase-adminsdk*.json',
      'client_secret*.json',
      '{,application_default_}credentials.json',
    ],
    '~/.{ssh,gnupg}/**',
    '~/.{npmrc,aws/credentials,kube/config,docker/config.json,config/gh/hosts.yml,claude/.credentials.json,codex/auth.json}',
    '~/.{cargo/credentials*,gem/credentials,terraform.d/credentials*,azure/*oken*,config/gcloud/*.db,config/rclone/rclone.conf}',
    ...[
      '!*.{example,sample,template,tpl,dist,defaults,schema,pub,js,ts,md}',
      '!*{example,sample,template}*.{env,json}',
    ],
    ...[
      '!*{cert,chain,ca,bundle}.pem',
      '!*{public,pub,pubkey}*.{pem,key}',
      '!~/.ssh/{config,known_hosts,authorized_keys}',
    ],
  ],
};

export function namedGlobs(text: string): string[] {
  return own(GLOBS, text) ?? text.split(/,\s+(?![^{]*\})/);
}

export function namedRegex(text: string): Regex | undefined {
  return text === '(?&tokens)' ? { text, source: tokenSource(), flags: '' } : undefined;
}
