import { expect, test } from 'vitest';
import { FindingGroups, formatFollowers } from '../../src/analysis/finding-groups.js';

function grouped(...findings) {
  const groups = new FindingGroups();
  findings.forEach((finding, offset) =>
    groups.add({ stream: 0, time: null, severity: 'error', subject: '', offset, ...finding }),
  );
  return groups.sorted();
}

test('a root cause sorts first within its severity, and counts what it explains', () => {
  const symptom = { rule: 'unknown-command', severity: 'note', cause: { rule: 'line-noise', offset: 1 } };
  const [first, second] = grouped({ rule: 'range' }, { rule: 'line-noise' }, symptom, symptom);
  expect([first.examples[0].rule, second.examples[0].rule]).toEqual(['line-noise', 'range']);
  expect([...first.followers]).toEqual([['unknown-command', 2]]);
});

test('endless subjects make few groups, and every finding is counted', () => {
  const groups = grouped(
    ...Array.from({ length: 5000 }, (_, subject) => ({ rule: 'range', subject: String(subject) })),
  );
  expect(groups.length).toBeLessThan(20);
  expect(groups.reduce((sum, { count }) => sum + count, 0)).toBe(5000);
});

test('repeats of a rule are told apart from the symptoms that it explains', () => {
  const cause = { rule: 'code-page', offset: 0 };
  const [first] = grouped(
    { rule: 'code-page' },
    { rule: 'code-page', severity: 'note', cause },
    { rule: 'ignored-here', severity: 'note', cause },
  );
  expect(formatFollowers(first)).toBe('1 more of the same and 1 ignored-here');
});
