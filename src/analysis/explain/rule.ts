// Formats a rule's example, and runs it to get the finding that it produces.
import type { Finding, Rule } from '../../decoder/findings.js';
import { analyse } from '../analyse.js';
import { loadProfile } from '../profiles.js';

/** The example's lines, with each long run of one byte cut short. */
export const exampleLinesOf = ({ example }: Rule): string[] =>
  example
    .trim()
    .split('\n')
    .map((line) =>
      line.replace(
        /\b([\da-f]{2})(?: \1){16,}/g,
        (run, byte: string) => `${byte} ${byte} … (${(run.length + 1) / 3} times)`,
      ),
    );

export async function findingInExample(rule: Rule): Promise<Finding | undefined> {
  let first: Finding | undefined;
  const finding = (found: Finding) => {
    if (found.rule === rule.name) first ??= found;
  };
  await analyse(
    { bytes: new TextEncoder().encode(`${rule.example}\n`) },
    { finding },
    { profile: await loadProfile(rule.exampleProfile) },
  );
  return first;
}
