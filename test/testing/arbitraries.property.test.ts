import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { FAULT_RULES, faultyJob, validCommand, validJob } from '../../src/testing/index.js';
import { generatorFor } from '../../src/testing/command-generator.js';
import { decode } from '../support/decode.js';
import { check } from '../support/property.js';

const numbersOnly = (record) =>
  record.fields
    ? { ...record, fields: record.fields.filter(({ value }) => typeof value === 'number') }
    : record;

function decoded(bytes, profile) {
  const { sent, findings } = decode(bytes, { profile, checks: [] });
  const faults = findings
    .filter(({ rule }) => rule !== 'ambiguous')
    .map(({ rule, offset }) => ({ rule, offset }));
  return { items: sent.map(numbersOnly), faults };
}

describe.each(BUILT_IN_PROFILES.map(({ name }) => name))('%s', (profile) => {
  test('a generated job decodes to what was generated, with no fault', () =>
    check(
      fc.property(fc.oneof(validCommand(profile), validJob(profile)), ({ bytes, items }) => {
        expect(decoded(bytes, profile)).toMatchObject({ items, faults: [] });
      }),
    ));

  test('a planted fault is found at its offset, and nothing else is', () =>
    check(
      fc.property(faultyJob(profile), ({ bytes, items, fault }) => {
        expect(decoded(bytes, profile)).toMatchObject({ items, faults: [fault] });
      }),
    ));
});

test.each(BUILT_IN_PROFILES)('nine in ten of the commands of $name can be generated', (profile) => {
  const declared = new Set(
    profile.dialects.flatMap(({ commands }) => commands).filter(({ inert }) => !inert),
  );
  expect(generatorFor(profile).commands.length / declared.size).toBeGreaterThan(0.9);
});

test('a page area is in range after any motion units', () => {
  const profile = 'posiflex-aura';
  const areas = fc
    .sample(validCommand(profile), { numRuns: 2000, seed: 1 })
    .filter(({ items }) => items[0].mnemonic === 'ESC W');
  expect(areas.length).toBeGreaterThan(5);
  for (const { bytes } of areas)
    expect(decoded([Buffer.of(0x1d, 0x50, 1, 1, ...bytes)], profile).faults).toEqual([]);
});

test('every kind of fault is generated', () => {
  const rules = fc.sample(faultyJob('epson'), { numRuns: 100, seed: 1 }).map(({ fault }) => fault.rule);
  expect(new Set(rules)).toEqual(new Set(FAULT_RULES));
});

test('a wrong profile name is refused with the right ones', () => {
  expect(() => validJob('epsom')).toThrow(/"epsom".*epson/);
});
