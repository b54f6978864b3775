import {
  topicOf,
  catalogueOf,
  type Entry,
  FAMILY_TITLES,
  printersWith,
} from '../../src/analysis/explain/command-index.js';
import { OTHER_PRINTERS, printerNamesOf, PRINTERS } from '../../src/analysis/explain/printers.js';
import { hex } from '../../src/common/format.js';
import { FAMILIES } from '../../src/dissectors/spec/command.js';
import { code, page, plain, table } from './markdown.js';

const VENDORS = [...new Set(PRINTERS.map(({ vendor }) => vendor))];

function cellOf(entry: Entry, vendor: string): string {
  const names = printerNamesOf(printersWith(entry).filter((printer) => printer.vendor === vendor));
  if (names[0] === vendor) return '✓';
  const short = names.map((name) =>
    name.startsWith(`${vendor} (`)
      ? name.slice(vendor.length + 2, -1)
      : name.replace(/^hp-engage-one$/, 'native').replace(/.*-/, ''),
  );
  return short.length > 0 ? `✓ ${short.join(', ')}` : '';
}

function otherLanguages(): string[] {
  const catalogue = catalogueOf(OTHER_PRINTERS);
  return [
    '## Star’s own languages',
    'These are not part of `union`. Where ESC/POS has the same opcode, give `explain` the `--profile` too.',
    table(
      ['Command', 'Opcode', 'Name', ...OTHER_PRINTERS.map(({ name }) => code(name))],
      catalogue.map((entry) => [
        code(topicOf(entry, catalogue)),
        code(hex(entry.opcode)),
        plain(entry.name),
        ...OTHER_PRINTERS.map((printer) => (printersWith(entry).includes(printer) ? '✓' : '')),
      ]),
    ),
  ];
}

export function commandsPage(): string {
  const catalogue = catalogueOf();
  const counts = PRINTERS.map((printer) => {
    const own = catalogue.filter((entry) => printersWith(entry).includes(printer));
    const opcodes = new Set(own.map(({ mnemonic }) => mnemonic));
    return [
      printer.name === 'clones' ? 'clones (in `union` only)' : code(printer.name),
      String(opcodes.size),
      String(own.length),
    ];
  });
  const families = FAMILIES.flatMap((family) => [
    `## ${FAMILY_TITLES[family]}`,
    table(
      ['Command', 'Opcode', 'Name', ...VENDORS],
      catalogue
        .filter((entry) => entry.family === family)
        .map((entry) => [
          code(topicOf(entry, catalogue)),
          code(hex(entry.opcode)),
          plain(entry.name),
          ...VENDORS.map((vendor) => cellOf(entry, vendor)),
        ]),
    ),
  ]);
  return page(
    'the declarations in src/dissectors',
    '# Commands',
    "Every command that escpos-inspect decodes, and which vendor's printers carry it out. For a command's syntax, its ranges per vendor and its replies, give the first column to `explain`:",
    "```sh\nescpos-inspect explain 'GS ( k 49 67'\n```",
    'Decimal numbers after a mnemonic pick one function or mode of it; where several values do, the lowest is shown. Words after a tick name the HP emulations or the portable widths that it holds for. No manual lists what clones have, so that column shows only their extensions. [profiles.md](profiles.md) describes the profiles.',
    table(['Profile', 'Opcodes', 'Rows below'], counts),
    ...families,
    ...otherLanguages(),
  );
}
