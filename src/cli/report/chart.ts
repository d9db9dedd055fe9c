import type { LogEntry } from '../../store/log.ts';
import { groupBy } from '../../util/group-by.ts';
import { countOutcomes } from '../kit/rule-stats.ts';
import { type Html, html } from './html.ts';

const DAYS = 30;
const DAY_MS = 24 * 3_600_000;
const [STEP, HALF] = [10, 24];

/** One bar a day. What the rule achieved stands above the line, and what got past it hangs below, so no colour is needed. */
export function chartOf(firings: LogEntry[], now: number): Html {
  const byDay = groupBy(firings, ({ time }) => Math.max(DAYS - 1 - Math.floor((now - Date.parse(time)) / DAY_MS), 0));
  const days = [...byDay].map(([day, entries]) => {
    const { heeded, declined, ignored, overridden, approved } = countOutcomes(entries);
    const [held, passed] = [heeded + declined, ignored + overridden + approved];
    return { day, held, passed, unknown: entries.length - held - passed };
  });
  const unit = HALF / Math.max(...days.flatMap(({ held, passed, unknown }) => [held + unknown, passed]), 2);
  const bar = (kind: string, day: number, [top, count]: [number, number]): Html | false =>
    count > 0 &&
    html`<rect class="${kind}" x="${day * STEP}" y="${(HALF + top * unit).toFixed(1)}" width="${STEP - 2}" height="${(count * unit).toFixed(1)}"/>`;
  const bars = days.map(({ day, held, passed, unknown }) => [
    bar('unknown', day, [-held - unknown, unknown]),
    bar('heeded', day, [-held, held]),
    bar('ignored', day, [0, passed]),
  ]);
  return html`<svg viewBox="0 0 ${DAYS * STEP} ${HALF * 2}" preserveAspectRatio="none" role="img" aria-label="Firings on each of the last 30 days"><line x1="0" x2="${DAYS * STEP}" y1="${HALF}" y2="${HALF}"/>${bars}</svg>`;
}
