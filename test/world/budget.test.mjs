import { expect, onTestFinished, test, vi } from 'vitest';
import { openBudget } from '../../src/world/budget.ts';

test("one repository's slow rules leave the whole budget to the user's and to another's", () => {
  const cpu = vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 9_000_000, system: 0 });
  onTestFinished(() => cpu.mockRestore());
  const within = openBudget();
  const [slow, other, users] = ['slow', 'other', undefined].map((repository) => ({ rule: { repository } }));
  expect(within([slow], () => 'done')).toEqual(['done']);
  expect(within([slow, other, users], () => 'done')).toEqual([undefined, 'done', 'done']);
});
