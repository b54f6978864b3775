// Documents the replies that a command asks for.
import { hex } from '../../common/format.js';
import { NO_DATA } from '../../dissectors/repertoire.js';
import type { Reply } from '../../dissectors/spec/reply.js';
import { describePrinters, type HelpSection, rowsOf } from './help.js';
import type { CommandVariant } from './command-index.js';
import type { PrinterCommands } from './printers.js';
import { numbersOf, sampleValuesOf } from './syntax.js';
import { byteValuesIn, formatBits, formatValues, keysByValue } from './values.js';

interface ReplyVariant {
  readonly printer: PrinterCommands;
  readonly reply: Reply;
  /**
   * The parameter values that request this reply, such as "n = 1, 49". Empty if the command has only one
   * reply.
   */
  readonly requestValues: string;
}

function replyVariantsOf([printer, command]: CommandVariant): ReplyVariant[] {
  const values = sampleValuesOf(command);
  let sole = command.reply?.(values, NO_DATA);
  for (const { name, allowed } of numbersOf(command).filter(({ size }) => size === 1)) {
    const replies = byteValuesIn(allowed).flatMap((value) => {
      const reply = command.reply?.({ ...values, [name]: value }, NO_DATA);
      return reply ? { value, reply } : [];
    });
    sole ??= replies[0]?.reply;
    const groups = [...keysByValue(replies.map((each) => [each, each.reply.name])).values()];
    if (groups.length < 2) continue;
    return groups.flatMap((group) => {
      const requestValues = `${name} = ${formatValues(group.map(({ value }) => value))}`;
      return group.slice(0, 1).map(({ reply }) => ({ printer, reply, requestValues }));
    });
  }
  return sole ? [{ printer, reply: sole, requestValues: '' }] : [];
}

/** Lists each flag of the reply with its meaning when set. */
function flagsOf(reply: Reply): (readonly [label: string, text: string])[] {
  const healthy = reply.make({}, {});
  const { parts } = reply.read(healthy);
  return parts.flatMap(({ at, bits = [] }, index) =>
    bits.map(({ mask }, nth) => {
      const set = reply.read(healthy.map((byte, place) => (place === at ? byte | mask : byte)));
      const label = `${parts.length > 1 ? `byte ${at + 1} ` : ''}${formatBits(mask)}`;
      return [label, set.parts[index]?.bits?.[nth]?.meaning ?? ''] as const;
    }),
  );
}

/** Describes a reply's format, such as "5f text 00", or gives a healthy printer's reply as an example. */
function describeFormat(reply: Reply): string {
  const healthy = reply.make({}, {});
  const { parts, summary, text } = reply.read(healthy);
  if (text === undefined) {
    if (healthy.length === 0 || reply.endsWithWrite) return 'bytes of no documented length';
    const isPlain = parts.some(({ bits }) => bits);
    const caption = isPlain ? '' : summary.replace(hex(healthy), '').replace(/^ \((.*)\)$/, '$1');
    return `such as ${hex(healthy, 12)}${caption ? ` (${caption})` : ''}`;
  }
  const bytesOf = (name: string) =>
    parts
      .filter((part) => part.name === name)
      .map(({ at, length }) => hex(healthy.subarray(at, at + length)));
  return [...bytesOf('header'), 'text', ...bytesOf('end')].join(' ');
}

const printersOf = (replyVariants: readonly ReplyVariant[]) => [
  ...new Set(replyVariants.map(({ printer }) => printer)),
];

function flagSection(
  name: string,
  replyVariants: readonly ReplyVariant[],
  all: readonly PrinterCommands[],
): HelpSection {
  const some = printersOf(replyVariants);
  const flags = replyVariants.flatMap(({ printer, reply }) =>
    flagsOf(reply).map(([label, text]) => ({ printer, label, text })),
  );
  const order = (label: string) => label.replace('bits', 'bit');
  const labels = [...new Set(flags.map(({ label }) => label))].sort((a, b) => (order(a) < order(b) ? -1 : 1));
  const only = describePrinters(some, all);
  return {
    heading: ['Reply', only ? `${name} [${only}]` : name],
    rows: [
      ...rowsOf(
        'Asked by',
        replyVariants.flatMap(({ printer, requestValues }) =>
          requestValues ? [[printer, requestValues] as const] : [],
        ),
        some,
      ),
      ...rowsOf(
        'All clear',
        replyVariants.map(({ printer, reply }) => [printer, hex(reply.make({}, {}))]),
        some,
      ),
      ...labels.flatMap((label) =>
        rowsOf(
          label,
          flags.filter((flag) => flag.label === label).map(({ printer, text }) => [printer, text]),
          some,
        ),
      ),
    ],
  };
}

/** Each reply with flags gets its own section. The other replies share one, with a row each. */
export function replySections(
  variants: readonly CommandVariant[],
  all: readonly PrinterCommands[],
): HelpSection[] {
  const byName = [
    ...keysByValue(variants.flatMap(replyVariantsOf).map((variant) => [variant, variant.reply.name])),
  ];
  const flagged = byName.filter(([, replyVariants]) =>
    replyVariants.some(({ reply }) => flagsOf(reply).length > 0),
  );
  const plain = byName
    .filter((group) => !flagged.includes(group))
    .flatMap(([, replyVariants]) => replyVariants);
  const rows = [...keysByValue(plain.map((variant) => [variant, variant.requestValues]))]
    .sort(([a], [b]) => parseInt(a.replace(/.*= /, '')) - parseInt(b.replace(/.*= /, '')))
    .flatMap(([requestValues, replyVariants]) =>
      rowsOf(
        requestValues || 'Sends',
        replyVariants.map(({ printer, reply }) => [printer, `${reply.name}: ${describeFormat(reply)}`]),
        all,
      ),
    );
  return [
    ...flagged.map(([name, replyVariants]) => flagSection(name, replyVariants, all)),
    ...(rows.length > 0
      ? [{ heading: [flagged.length > 0 ? 'Other replies' : 'Reply', ''] as const, rows }]
      : []),
  ];
}
