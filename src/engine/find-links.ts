// The tickets, issues, pull requests and Slack threads that a text names, each in one spelling.

const TICKET = /(?<![\w-])([A-Z][A-Z0-9]{1,9})-[1-9]\d{0,5}(?!\w|[.-]\d)/g;
/** Standards, algorithms, licences and ways to count, which look like tickets. */
const NO_PROJECT = new Set(
  [
    'UTF UCS ISO IEC IEEE RFC PEP JEP JSR ECMA ES ANSI ASCII LATIN CP WINDOWS EUC BASE HTTP TLS SSL IPV OAUTH WCAG FIPS SOC',
    'SHA SHA2 SHA3 MD CRC AES RSA DES HMAC ECDSA CVE CWE GPT GLM LLAMA CLAUDE COVID GMT UTC USB ARM X86 MPEG',
    'GPL LGPL AGPL BSD MPL EPL MIT CC STEP PHASE PART TOP LEVEL TIER DAY WEEK',
  ]
    .join(' ')
    .split(' '),
);
const ON_A_FORGE =
  /https?:\/\/(?:www\.)?([\w.-]{1,100}(?:\/[\w.-]{1,100}){2,8}?)(?:\/-)*\/(issues|pulls?|merge_requests|pull-requests)\/(\d+)/gi;
/** A link to a reply names its thread in `thread_ts`. */
const IN_SLACK =
  /https:\/\/([\w.-]{1,100}\.slack\.com\/archives\/\w+)\/p(\d+)(?:\?\S{0,200}?thread_ts=(\d+)\.(\d+))?/gi;

export function findLinks(text: string): string[] {
  const tickets = [...text.matchAll(TICKET)].flatMap(([ticket, project = '']) =>
    NO_PROJECT.has(project) ? [] : ticket,
  );
  const issues = [...text.matchAll(ON_A_FORGE)].map(([, place, kind, id]) =>
    `https://${place}/${kind}/${id}`.toLowerCase(),
  );
  const threads = [...text.matchAll(IN_SLACK)].map(
    ([, channel, id, seconds, micros]) => `https://${channel}/p${seconds ? seconds + micros : id}`,
  );
  return [...new Set([...tickets, ...issues, ...threads])];
}
