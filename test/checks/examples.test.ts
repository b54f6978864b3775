import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/analyse.js';
import { loadProfile } from '../../src/analysis/profiles.js';
import { RULES } from '../../src/analysis/rules.js';

test.each(RULES)('the example of $name shows it', async ({ name, severity, example, exampleProfile }) => {
  const found = [];
  const sink = { finding: (finding) => found.push(finding) };
  await analyse({ bytes: Buffer.from(`${example}\n`) }, sink, { profile: await loadProfile(exampleProfile) });
  const shown = found.filter((finding) => finding.rule === name && !finding.cause);
  expect(shown.some((finding) => severity === 'note' || finding.severity !== 'note')).toBe(true);
});

test('no two rules share a name', () => {
  expect(new Set(RULES.map(({ name }) => name)).size).toBe(RULES.length);
});
