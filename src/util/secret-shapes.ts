// The tokens that have a shape of their own: for the secrets pack, and for what hookify logs or sends to the judge.

import { once } from './once.ts';

const ALNUM = '[A-Za-z0-9]';
const WORD = '[A-Za-z0-9_-]';
const HEX = '[0-9a-f]';

const shapes = (): Record<string, string> => ({
  '1Password': `ops_eyJ[A-Za-z0-9+/=_-]{60,}`,
  age: 'AGE-SECRET-KEY-1[A-Z0-9]{58}',
  Airtable: `pat${ALNUM}{14}\\.${HEX}{64}`,
  Alibaba: `LTAI${ALNUM}{16,22}(?!${ALNUM})`,
  Anthropic: `sk-ant-[a-z]+[0-9]*-${WORD}{20,}`,
  Atlassian: `AT[AC]TT3[A-Za-z0-9_=-]{60,}`,
  AWS: `(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}(?!${ALNUM})|ABSK[A-Za-z0-9+/]{100,}=*`,
  'AWS secret': `(?<=(?:aws_secret_access_key|AWS_SECRET_ACCESS_KEY|[sS]ecretAccessKey)["']? ?[=:] ?["']?)[A-Za-z0-9/+]{40}(?![A-Za-z0-9/+])`,
  Azure: '(?<=AccountKey=)[A-Za-z0-9+/]{86}==|[A-Za-z0-9_~.]{3}[0-9]Q~[A-Za-z0-9_~.-]{31,34}',
  Brevo: `xkeysib-${HEX}{64}-${ALNUM}{16}`,
  Buildkite: `bkua_${HEX}{40}`,
  CircleCI: `CCIPAT_${ALNUM}{22}_${HEX}{40}`,
  'crates.io': `cio(?=[a-z]*[A-Z0-9])${ALNUM}{32}(?!${ALNUM})`,
  Databricks: `dapi${HEX}{32}`,
  DigitalOcean: `do[opr]_v1_${HEX}{64}`,
  Discord: `[MNO]${WORD}{23,25}\\.${WORD}{6}\\.(?=[A-Za-z_-]*[0-9])${WORD}{27,38}(?!${WORD})|discord(?:app)?\\.com/api/webhooks/[0-9]{17,}/${WORD}{60,}`,
  Docker: `dckr_[po]at_${WORD}{24,}`,
  Doppler: `dp\\.(?:pt|st|sa|ct)\\.(?:[a-z0-9_-]+\\.)?${ALNUM}{40,}`,
  Figma: `figd_${WORD}{38,}`,
  'Fly.io': `fo1_${WORD}{43}|fm[12][ar]?_[A-Za-z0-9+/]{100,}=*`,
  GitHub: `gh[pousr]_${ALNUM}{36,}|github_pat_${WORD}{20,}`,
  GitLab: `gl(?:pat|rt|dt|ptt|cbt|oas|soat|ft|imt|agent)-(?![a-z-]*(?!${WORD}))${WORD}{20,}|GR1348941${WORD}{20}`,
  Google: `AIza${WORD}{35}|GOCSPX-${WORD}{28}|ya29\\.${WORD}{50,}`,
  Grafana: `glsa_${ALNUM}{32}_${HEX}{8}|glc_[A-Za-z0-9+/]{32,}=*`,
  Groq: `gsk_${ALNUM}{48,}`,
  HashiCorp: `hv[sbr]\\.${WORD}{24,}|${ALNUM}{14}\\.atlasv1\\.[A-Za-z0-9_=-]{60,}`,
  Heroku: `HRKU-${WORD}{36,}`,
  'Hugging Face': `(?:hf|api_org)_${ALNUM}{34,}`,
  LangSmith: `lsv2_(?:pt|sk)_${HEX}{32}_${HEX}{10}`,
  Linear: `lin_(?:api|oauth)_${ALNUM}{40,}`,
  Mailchimp: `${HEX}{32}-us[0-9]{1,2}(?!${WORD})`,
  Mailgun: `key-${HEX}{32}(?!${WORD})`,
  Mapbox: `sk\\.eyJ${WORD}{30,}\\.${WORD}{20,}`,
  Netlify: `nf[pcoub]_${ALNUM}{36,}`,
  'New Relic': 'NRAK-[A-Z0-9]{27}',
  Notion: `ntn_${ALNUM}{44,}|secret_${ALNUM}{43}(?!${ALNUM})`,
  npm: `npm_${ALNUM}{36,}`,
  NuGet: `oy2[a-z0-9]{43}(?!${ALNUM})`,
  OpenAI: `sk-(?:proj|svcacct|admin|None)-${WORD}{20,}|sk-${ALNUM}{32,}`,
  OpenRouter: `sk-or-v1-${HEX}{64}`,
  Perplexity: `pplx-${ALNUM}{48}`,
  Pinecone: `pcsk_[A-Za-z0-9_]{60,}`,
  PlanetScale: `pscale_(?:tkn|pw|oauth)_[A-Za-z0-9_.=-]{32,}`,
  Postman: `PMAK-${HEX}{24}-${HEX}{34}`,
  'private key':
    '-----BEGIN [A-Z ]*PRIVATE KEY(?: BLOCK)?-----(?:[ \\t\\r\\n]|\\\\[rn]|[A-Z][A-Za-z-]+: [^\\n\\\\]*){1,40}[A-Za-z0-9+/]{40}[A-Za-z0-9+/= \\t\\r\\n\\\\]*(?:-----END [A-Z ]*-----)?',
  Pulumi: `pul-${HEX}{40}`,
  PyPI: `pypi-AgE${WORD}{50,}`,
  Render: `rnd_${ALNUM}{28}(?!${ALNUM})`,
  Replicate: `r8_${ALNUM}{37}`,
  Resend: `re_${ALNUM}{8}_(?=[a-z]*[A-Z0-9])${ALNUM}{24}(?!${WORD})`,
  RubyGems: `rubygems_${HEX}{48}`,
  SendGrid: `SG\\.${WORD}{22}\\.${WORD}{43}`,
  Sentry: `sntrys_[A-Za-z0-9+/=_]{60,}|sntryu_${HEX}{64}`,
  Shopify: 'shp(?:at|ca|pa|ss)_[0-9a-fA-F]{32}',
  Slack: `xox[abeprscd](?:\\.xox[bp])?-(?=[A-Za-z-]*[0-9])${WORD}{20,}|xapp-[0-9]-${WORD}{30,}|hooks\\.slack\\.com/(?:services|workflows|triggers)/T[A-Za-z0-9/]{40,}`,
  Square: `sq0(?:atp|csp)-${WORD}{22,}`,
  Stripe: `[sr]k_(?:live|prod)_${ALNUM}{20,}|whsec_[A-Za-z0-9+/]{32,}`,
  Supabase: `sbp_(?:v0_|oauth_)?${HEX}{40}|sb_secret_${WORD}{30,}`,
  Tailscale: `tskey-[a-z]+-${ALNUM}+-${ALNUM}{20,}`,
  Telegram: `[0-9]{8,10}:AA${WORD}{33}(?!${WORD})`,
  Twilio: `SK${HEX}{32}(?!${ALNUM})`,
  Vercel: `vc[piakr]_${ALNUM}{24,}|vercel_blob_rw_${WORD}{30,}`,
  xAI: `xai-${ALNUM}{80}`,
});

/** Placeholders that documentation shows for a token. The last is from GitHub's own pages. */
const PLACEHOLDER =
  '([A-Za-z0-9])\\1{15}|EXAMPLE|[eE]xample|[xX]{6}|0{12}|[yY]our[_-]|YOUR|[pP]laceholder|PLACEHOLDER|[fF]ake|FAKE|[dD]ummy|REPLACE|abcdefghijkl|16C7e42F292c6912E7710c838347Ae178B4a';

/** A regex for any of them that is not a placeholder. It may follow a `\n` that is spelled out. */
export const tokenSource = once(
  () =>
    `(?:(?<!${ALNUM})|(?<=\\\\n))(?![A-Za-z0-9_./+:-]{0,80}?(?:${PLACEHOLDER}))(?:${Object.values(shapes()).join('|')})`,
);
