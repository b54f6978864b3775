import { describe, expect, test } from 'vitest';
import { topicOf, catalogueOf } from '../../../src/analysis/explain/command-index.js';
import { helpFor } from '../../../src/analysis/explain/command.js';
import { findCommands } from '../../../src/analysis/explain/find.js';
import { PRINTERS } from '../../../src/analysis/explain/printers.js';
import { explain } from '../../../src/analysis/explain/topic.js';
import { loadProfile } from '../../../src/analysis/profiles.js';
import { union } from '../../../src/dissectors/profiles.js';

const catalogue = catalogueOf();
const namesFor = (topic) => findCommands(topic, catalogue).entries.map(({ name }) => name);

async function rowsOn(topic, profile) {
  const { articles } = await explain(topic, await loadProfile(profile));
  return articles[0].sections.flatMap(({ rows }) =>
    rows.map(({ label, text, who }) => [label, text, who].filter(Boolean).join(' | ')),
  );
}

describe('finding a command', () => {
  test.each([
    ...['GS v 0', 'gs v0', 'GSv0', '1d 76 30', '1d7630', '0x1D,0x76,0x30', '\\x1d\\x76\\x30', '<1D><76><30>'],
    ...['GS v 0 m xL xH yL yH d1...dk', '1D 76 30 00 01 00', 'raster image', 'GS v'],
  ])('%s', (topic) => expect(namesFor(topic)).toEqual(['Raster image']));

  test.each([
    ['GS V 0', 'Cut'],
    ['GS V 66 0', 'Feed and cut'],
    ['GS V B', 'Feed and cut'],
    ['esc d', 'Print and feed lines'],
    ['ESC D', 'Tab stops'],
    ['ESC A', 'Justify'],
    ['ESC SP', 'Character spacing'],
    ['ESC @', 'Initialise'],
    ['cr', 'Carriage return'],
    ['0a', 'Line feed'],
    ['GS F0 SOH', 'Two-byte font'],
    ['1d 28 6b 03 00 31 43 08', 'QR: module size'],
    ['GS ( k 49 67', 'QR: module size'],
    ['GS ( k 3 0 49 67 8', 'QR: module size'],
    ['gs(l fn=112', 'Graphics: store in the buffer'],
    ['GS ( L 48 112', 'Graphics: store in the buffer'],
    ['DLE EOT 4', 'Real-time status'],
    ['initialize printer', 'Initialise'],
    ['align', 'Justify'],
  ])('%s is %s', (topic, name) => expect(namesFor(topic)).toEqual([name]));

  test('the start of an opcode lists what begins with it', () => {
    for (const topic of ['GS (', '1d 28']) {
      const { entries } = findCommands(topic, catalogue);
      expect(entries.map(({ mnemonic }) => mnemonic)).toEqual(expect.arrayContaining(['GS ( k', 'GS ( L']));
      expect(entries.every(({ mnemonic }) => mnemonic.startsWith('GS ('))).toBe(true);
    }
  });

  test.each(['1b 7e', 'ESC ~', '41', '1b 4', 'zebra', '?'])('%s matches no command', (topic) =>
    expect(namesFor(topic)).toEqual([]),
  );

  test('every line of the list leads back to its command', () => {
    const lost = catalogue.filter(
      (entry) => !findCommands(topicOf(entry, catalogue), catalogue).entries.includes(entry),
    );
    expect(lost.map((entry) => topicOf(entry, catalogue))).toEqual([]);
  });
});

describe('a command’s help', () => {
  test('can be written on every command', () => {
    for (const entry of catalogue) {
      const text = JSON.stringify(helpFor(entry, { printers: PRINTERS, profile: union }));
      expect(text).toContain('Syntax');
      expect(text).not.toMatch(/undefined|NaN|Infinity|\[object/);
    }
  });

  test.each([
    [
      'GS v 0',
      [
        'Syntax | GS v 0 m xL xH yL yH d1…dk',
        'Lacks it | HP',
        'Range | 1-48 | portable-58, Cashino',
        'Length | k = x × y',
      ],
    ],
    ['GS v 0', ['Note | Ignored once the line has begun.', '1, 49 | double width']],
    ['GS *', ['Length | k = x × y × 8', expect.stringMatching(/^Limit \| x times y is at most 1536/)]],
    ['ESC *', ['Length | k = n for m = 0-1; n × 3 for m = 32-33']],
    ['GS ( L 112', ['Value | 10 + k', 'Length | k = (x / 8, rounded up) × y']],
    ['ESC !', ['bit 3 | bold']],
    ['ESC E', ['even | off', 'odd | on']],
    ['DLE EOT', ['Asked by | n = 4', 'bits 5-6 | paper out']],
    ['1b 61 01', ['Given | 1b 61 01: centre']],
    ['ESC a 7', ['Given | 1b 61 07: out of range in n']],
  ])('on %s', async (topic, rows) => expect(await rowsOn(topic)).toEqual(expect.arrayContaining(rows)));

  test('is narrowed by a profile', async () => {
    const rows = await rowsOn('GS v 0', 'portable-58');
    expect(rows).toContain('Range | 1-48');
    expect(rows.join()).not.toMatch(/Epson|portable-80/);
    expect(await rowsOn('ESC M', 'epson-tm-t88v')).not.toContainEqual(expect.stringContaining('font C'));
  });

  test('says what to send to a printer that lacks the command', async () => {
    expect(await rowsOn('GS v 0', 'hp-engage-one')).toEqual([
      'Lacks it | hp-engage-one',
      expect.stringMatching(/^Has it \| Epson, Posiflex, Bixolon, portable/),
      expect.stringMatching(/^Instead .*ESC \*/),
    ]);
  });
});

test.each(['realtime-collision', 'Realtime Collision', 'collision'])('%s is a rule', async (topic) => {
  expect(await explain(topic)).toMatchObject({ rule: { name: 'realtime-collision' } });
});

test('a mistyped topic gets a suggestion', async () => {
  await expect(explain('trunkated')).rejects.toThrow('Did you mean truncated?');
});
