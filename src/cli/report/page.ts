// The report: one page with no script and no outside request.

import { type Rule, refuses } from '../../engine/rule.ts';
import { countStatuses, type InstructionCoverage, type StatementStatus } from '../../prove/coverage.ts';
import type { LogEntry, Outcome } from '../../store/log.ts';
import { fingerprint } from '../../util/fingerprint.ts';
import { groupBy } from '../../util/group-by.ts';
import { safeExcerpt } from '../../util/scrub.ts';
import { describeCounts, excerpt, plural } from '../../util/text.ts';
import { shownTime } from '../kit/output.ts';
import { aboutRule, countOutcomes, type RuleStats, ruleStats } from '../kit/rule-stats.ts';
import { chartOf } from './chart.ts';
import { Html, html } from './html.ts';
import { STYLE } from './style.ts';

export interface ReportData {
  project: string;
  rules: Rule[];
  coverage: InstructionCoverage;
  firings: LogEntry[];
  now: number;
}

/** These keep the page small, whatever the log holds. `hookify log` and `hookify coverage` have the rest. */
const MOST = { attention: 5, statements: 600, charts: 60, rules: 500, latest: 3, sessions: 25, ofSession: 12 };
const MARKS: Record<StatementStatus | Outcome | 'unknown', string> = {
  ...{ enforced: '●', reminded: '◐', elsewhere: '◇', guidance: '–', open: '○' },
  ...{ heeded: '✓', declined: '✓', ignored: '✗', overridden: '✗', approved: '✗', unknown: '·' },
};

const mark = (kind: keyof typeof MARKS): Html => html`<span class="${kind}">${MARKS[kind]} ${kind}</span>`;
const anchor = (name: string): string => `rule-${fingerprint(name)}`;
const link = (name: string): Html => html`<a href="#${anchor(name)}">${excerpt(name, 80)}</a>`;
const more = (left: number, noun: string): Html | false =>
  left > 0 && html`<p class="dim">${plural(left, `more ${noun}`)} not shown.</p>`;

export function reportPage(data: ReportData): string {
  const stats = ruleStats(data.firings);
  return html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>hookify: ${data.project}</title><style>${new Html(STYLE)}</style>
<header><h1>What the rules of ${data.project} did</h1>
<p class="dim">The 30 days up to ${shownTime(data.now)}. This page holds commands and file paths, so read it before you share it.</p></header>
<main>${headline(data, stats)}${instructions(data)}${rulesSection(data, stats)}${sessions(data)}</main></html>
`.text;
}

function headline({ coverage: { statements, stale }, firings, rules }: ReportData, stats: RuleStats[]): Html {
  const { enforced, open } = countStatuses(statements);
  const stopped = firings.filter(
    ({ action, outcome }) =>
      (refuses(action) && outcome !== 'overridden' && outcome !== 'ignored') || outcome === 'declined',
  );
  const attention = [
    ...stats.flatMap(({ name, advice }) => (advice ? html`<li>${link(name)} ${advice}</li>` : [])),
    ...stale.map(
      ({ rule, file }) =>
        html`<li>${link(rule)} Its sentence is no longer in ${file}. Run <code>/hookify:import</code>.</li>`,
    ),
  ];
  const covered =
    statements.length > 0
      ? html`<p class="figure">${enforced} of ${statements.length}</p><p>statements in the instructions are enforced.</p>${open > 0 && html`<p class="dim">${open} still open. Run <code>/hookify:import</code>.</p>`}`
      : html`<p class="figure">No instructions</p><p>Write your standards in CLAUDE.md, and run <code>/hookify:import</code>.</p>`;
  const next =
    rules.length > 0
      ? 'No rule has fired yet. See what they would have done with: hookify replay'
      : 'There is no rule yet. Make one in Claude Code with /hookify.';
  const summary =
    firings.length > 0 ? `${plural(firings.length, 'firing')} in all. ${describeCounts(countOutcomes(firings))}` : next;
  return html`<section class="cards"><div class="card">${covered}</div>
<div class="card"><p class="figure">${stopped.length}</p><p>${stopped.length === 1 ? 'time' : 'times'} a rule stopped Claude.</p><p class="dim">${summary}</p></div></section>
${attention.length > 0 && html`<h2>Needs attention</h2><ul>${attention.slice(0, MOST.attention)}</ul>${more(attention.length - MOST.attention, 'rule')}`}`;
}

function instructions({ coverage: { statements } }: ReportData): Html | false {
  const files = [...groupBy(statements.slice(0, MOST.statements), ({ file }) => file)].map(([file, own]) => {
    const rows = own.map(
      ({ status, text, rules }) =>
        html`<li class="row">${mark(status)}<span>${safeExcerpt(text, 240)} ${rules.map((name) => [link(name), ' '])}</span></li>`,
    );
    return html`<details ${own.length <= 25 && 'open'}><summary><b>${file}</b> <span class="dim">${countStatuses(own).enforced} of ${own.length} enforced</span></summary><ul>${rows}</ul></details>`;
  });
  return (
    files.length > 0 && html`<h2>Instructions</h2>${files}${more(statements.length - MOST.statements, 'statement')}`
  );
}

function rulesSection({ rules, firings, now }: ReportData, stats: RuleStats[]): Html | false {
  const byRule = groupBy(firings, ({ rule }) => rule);
  const about = new Map(rules.map((rule) => [rule.name, aboutRule(rule, 120)]));
  const cards = stats.slice(0, MOST.charts).map(({ name, action, count, outcomes }) => {
    const own = byRule.get(name) ?? [];
    const latest = own
      .slice(-MOST.latest)
      .reverse()
      .map((entry) => html`<li>${mark(entry.outcome ?? 'unknown')} <code>${excerpt(entry.text, 120)}</code></li>`);
    return html`<article class="card" id="${anchor(name)}"><h3>${excerpt(name, 80)} <span class="dim">${action}</span></h3><p class="dim">${about.get(name) ?? 'This rule is no longer in force.'}</p>
${chartOf(own, now)}<p>${[plural(count, 'firing'), describeCounts(outcomes)].filter(Boolean).join(': ')}</p><details><summary>Latest</summary><ul>${latest}</ul></details></article>`;
  });
  const quiet = [
    ...stats
      .slice(MOST.charts)
      .map(({ name, count, outcomes }) => ({ name, fate: `${plural(count, 'firing')} ${describeCounts(outcomes)}` })),
    ...rules.flatMap(({ name }) => (byRule.has(name) ? [] : { name, fate: 'never fired' })),
  ];
  const rows = quiet
    .slice(0, MOST.rules)
    .map(
      ({ name, fate }) =>
        html`<li id="${anchor(name)}"><b>${excerpt(name, 80)}</b> <span class="dim">${fate}</span> ${about.get(name)}</li>`,
    );
  const legend =
    'Each bar is a day. Above the line, Claude heeded the rule or you declined the call. Below it, the rule was ignored, overridden or approved. A pale bar has no known outcome.';
  return (
    cards.length + rows.length > 0 &&
    html`<h2>Rules</h2>${cards.length > 0 && html`<p class="dim">${legend}</p><div class="cards">${cards}</div>`}<ul>${rows}</ul>${more(quiet.length - MOST.rules, 'rule')}`
  );
}

function sessions({ firings }: ReportData): Html | false {
  const all = [...groupBy(firings, ({ session }) => session)].reverse();
  const shown = all.slice(0, MOST.sessions).map(([id, own]) => {
    const rows = own
      .slice(-MOST.ofSession)
      .map(
        ({ outcome, rule, text }) =>
          html`<li class="row">${mark(outcome ?? 'unknown')}<span>${link(rule)} <code>${excerpt(text, 120)}</code></span></li>`,
      );
    return html`<details><summary>${shownTime(own[0]?.time ?? 0)} <span class="dim">${id.slice(0, 8)}, ${plural(own.length, 'firing')}</span></summary><ul>${rows}</ul>${more(own.length - MOST.ofSession, 'firing')}</details>`;
  });
  return all.length > 0 && html`<h2>Sessions</h2>${shown}${more(all.length - MOST.sessions, 'session')}`;
}
