// A program that was written for an earlier release goes on working.
import { expect, test } from 'vitest';
import { CHECKS, Decoder, loadProfile } from '../../src/index.js';
import { bytes } from '../support/decode.js';

async function run(traffic, sink, options = {}) {
  const decoder = new Decoder({ id: 0, twoWay: false }, sink, {
    profile: await loadProfile('epson'),
    ...options,
  });
  decoder.data('to-printer', bytes(traffic), null, true);
  decoder.end();
}

test('a rule may call keeps, read item.reading and name its own findings', async () => {
  const found = [];
  const cuts = {
    rule: { name: 'cuts', severity: 'note', finds: '', details: '', example: '' },
    watch(context) {
      context.keeps(() => []);
      const diagnosis = { rule: 'cuts', severity: 'note', hint: '', subject: '' };
      return {
        actions: {
          cut: (item) => context.report(item, { ...diagnosis, message: item.reading.command.mnemonic }),
        },
      };
    },
  };
  await run('"Hi" 0a 1d564200', { finding: (finding) => found.push(finding) }, { checks: [cuts] });
  expect(found).toMatchObject([{ rule: 'cuts', offset: 3, message: 'GS V' }]);
});

test('items keep their bytes, though the sink says that it keeps none', async () => {
  const items = [];
  await run('"first" 0a 1d2845 ffff 7f 31*65534 '.repeat(40), {
    keepsNoBytes: true,
    item: (item) => items.push(item),
  });
  const texts = items.filter(({ kind }) => kind === 'text');
  expect(texts.map(({ buffer, start }) => String.fromCharCode(...buffer.subarray(start, start + 5)))).toEqual(
    Array(40).fill('first'),
  );
});

test('a bare Decoder runs the framing rules, and the field rules only when it is given them', async () => {
  const rulesUnder = async (options) => {
    const rules = [];
    await run('1b6107 "Caf" e9 0a', { finding: ({ rule }) => rules.push(rule) }, options);
    return rules;
  };
  expect(await rulesUnder({})).toEqual(['range']);
  expect(await rulesUnder({ checks: CHECKS })).toEqual(['range', 'code-page']);
});
