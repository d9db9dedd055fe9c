// Every token here is made up on the spot.
import { expect, test } from 'vitest';
import { scrub } from '../../src/util/scrub.ts';
import { tokenSource } from '../../src/util/secret-shapes.ts';

const fill = (length, letters = 'aB3dE5gH7jK9mN2pQ4sT6vW8') => letters.repeat(20).slice(0, length);
const hex = (length) => fill(length, '0a1b2c3d4e5f');
const upper = (length) => fill(length, 'Q7W3E5R2T4Y6');
const isFound = (text) => new RegExp(tokenSource()).test(text);

const TOKENS = {
  '1Password': `ops_eyJ${fill(250)}`,
  age: `AGE-SECRET-KEY-1${upper(58)}`,
  Airtable: `pat${fill(14)}.${hex(64)}`,
  Alibaba: `LTAI${fill(20)}`,
  Anthropic: `sk-ant-api03-${fill(93)}AA`,
  'Anthropic OAuth': `sk-ant-oat01-${fill(95)}`,
  Atlassian: `ATATT3${fill(186)}`,
  AWS: `AKIA${upper(16)}`,
  'AWS session': `ASIA${upper(16)}`,
  'AWS secret': `aws_secret_access_key = ${fill(40)}`,
  Azure: `AccountKey=${fill(86)}==`,
  Brevo: `xkeysib-${hex(64)}-${fill(16)}`,
  Buildkite: `bkua_${hex(40)}`,
  CircleCI: `CCIPAT_${fill(22)}_${hex(40)}`,
  'crates.io': `cio${fill(32)}`,
  Databricks: `dapi${hex(32)}`,
  DigitalOcean: `dop_v1_${hex(64)}`,
  Discord: `M${fill(25)}.${fill(6)}.${fill(38)}`,
  Docker: `dckr_pat_${fill(27)}`,
  Doppler: `dp.st.dev.${fill(43)}`,
  Figma: `figd_${fill(40)}`,
  'Fly.io': `fo1_${fill(43)}`,
  GitHub: `ghs_${fill(36)}`,
  'GitHub fine-grained': `github_pat_${fill(22)}_${fill(59)}`,
  GitLab: `glpat-${fill(20)}`,
  Google: `AIza${fill(35)}`,
  'Google OAuth': `GOCSPX-${fill(28)}`,
  Grafana: `glsa_${fill(32)}_${hex(8)}`,
  Groq: `gsk_${fill(52)}`,
  HashiCorp: `hvs.${fill(90)}`,
  Heroku: `HRKU-${fill(60)}`,
  'Hugging Face': `hf_${fill(34)}`,
  LangSmith: `lsv2_pt_${hex(32)}_${hex(10)}`,
  Linear: `lin_api_${fill(40)}`,
  Mailchimp: `${hex(32)}-us12`,
  Mailgun: `key-${hex(32)}`,
  Mapbox: `sk.eyJ${fill(60)}.${fill(22)}`,
  Netlify: `nfp_${fill(36)}`,
  'New Relic': `NRAK-${upper(27)}`,
  Notion: `ntn_${fill(46)}`,
  npm: `npm_${fill(36)}`,
  NuGet: `oy2${hex(43)}`,
  OpenAI: `sk-proj-${fill(74)}T3BlbkFJ${fill(74)}`,
  OpenRouter: `sk-or-v1-${hex(64)}`,
  Perplexity: `pplx-${fill(48)}`,
  Pinecone: `pcsk_${fill(6)}_${fill(63)}`,
  PlanetScale: `pscale_tkn_${fill(43)}`,
  Postman: `PMAK-${hex(24)}-${hex(34)}`,
  'private key': `-----BEGIN OPENSSH ${'PRIVATE'} KEY-----\n${fill(70)}\n`,
  Pulumi: `pul-${hex(40)}`,
  PyPI: `pypi-AgE${fill(150)}`,
  Render: `rnd_${fill(28)}`,
  Replicate: `r8_${fill(37)}`,
  Resend: `re_${fill(8)}_${fill(24)}`,
  RubyGems: `rubygems_${hex(48)}`,
  SendGrid: `SG.${fill(22)}.${fill(43)}`,
  Sentry: `sntryu_${hex(64)}`,
  Shopify: `shpat_${hex(32)}`,
  Slack: `xoxb-1234567891-1234567891234-${fill(24)}`,
  Square: `sq0atp-${fill(22)}`,
  Stripe: `rk_live_${fill(99)}`,
  Supabase: `sbp_${hex(40)}`,
  Tailscale: `tskey-auth-${fill(12)}-${fill(32)}`,
  Telegram: `123456789:AA${fill(33)}`,
  Twilio: `SK${hex(32)}`,
  Vercel: `vcp_${fill(56)}`,
  xAI: `xai-${fill(80)}`,
};

test.each(Object.entries(TOKENS))('a token of %s is found, and kept out of the log', (_, token) => {
  expect([isFound(`x("${token}")`), isFound(`"a\\n${token}"`)]).toEqual([true, true]);
  expect(scrub(`echo ${token} done`)).not.toContain(token.slice(-16));
});

test.each([
  `AKIA${'IOSFODNN7'}EXAMPLE`,
  `ghp_${'x'.repeat(36)}`,
  `ghp_${'a'.repeat(36)}`,
  'sk-ant-api03-your-key-goes-right-here',
  'xoxb-your-bot-token-goes-in-here',
  `sk_test_${fill(24)}`,
  `pk_live_${fill(24)}`,
  '-----BEGIN PRIVATE KEY-----\n...\n-----END PRIVATE KEY-----',
  `commit ${hex(40)}`,
  `sha512-${fill(86)}==`,
  `task-${fill(40)}`,
  'npm_package_dependencies_eslint_plugin_import',
])('%j is no secret', (text) => expect(isFound(text)).toBe(false));
