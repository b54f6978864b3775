// Finds commands by mnemonic, by hex bytes or by words of their names.
import { startsWith } from '../../common/bytes.js';
import type { Command } from '../../dissectors/spec/command.js';
import { isSelector, type NumberField } from '../../dissectors/spec/fields.js';
import { includes } from '../../dissectors/spec/ranges.js';
import { type CommandEntry, selectorsOf } from './command-index.js';
import { byWords } from './words.js';

export interface CommandMatches {
  readonly entries: readonly CommandEntry[];
  /** The bytes that were typed, either as hex or as a mnemonic with numbers. */
  readonly bytes?: Uint8Array;
  /** Mnemonics that differ from what was typed only in letter case. */
  readonly caseVariants?: readonly string[];
  /** Selector values were typed, but no function of the command has them. */
  readonly isUnknownFunction?: boolean;
}

/** The field that each byte after the opcode belongs to, up to the first field of variable length. */
function fieldsByByte({ fields }: Command): NumberField[] {
  const end = fields.findIndex((field) => field.kind !== 'number' || field.form === 'decimal');
  return fields
    .slice(0, end < 0 ? undefined : end)
    .flatMap((field) => (field.kind === 'number' ? Array.from({ length: field.size }, () => field) : []));
}

type FieldSelection = (byteFields: NumberField[]) => NumberField[];
const ALL_FIELDS: FieldSelection = (byteFields) => byteFields;
/** Users often omit the length bytes, or give only the selector bytes. */
const SHORT_FORMS: readonly FieldSelection[] = [
  (byteFields) => byteFields.filter(isSelector),
  (byteFields) => byteFields.filter(isSelector).slice(-1),
  (byteFields) => byteFields.filter(({ role }) => role !== 'length'),
];

/** Whether the numbers that follow an opcode select this function. */
export function isSelectedBy(
  numbers: readonly number[],
  command: Command,
  selectFields = ALL_FIELDS,
): boolean {
  const byteFields = selectFields(fieldsByByte(command));
  if (selectFields !== ALL_FIELDS && numbers.length > byteFields.length) return false;
  const matches = numbers.flatMap((value, at) => {
    const field = byteFields[at];
    return field && isSelector(field) ? includes(field.allowed ?? [], value) : [];
  });
  return matches.length > 0 && matches.every(Boolean);
}

const selectedEntries = (
  entries: readonly CommandEntry[],
  numbers: readonly number[],
  selectFields: FieldSelection,
): CommandEntry[] =>
  entries.filter(({ variants }) =>
    variants.some(([, command]) => isSelectedBy(numbers, command, selectFields)),
  );

const reachesSelector = ({ variants }: CommandEntry, numbers: readonly number[]) =>
  variants.some(([, command]) => fieldsByByte(command).slice(0, numbers.length).some(isSelector));

function byHex(topic: string, catalogue: readonly CommandEntry[]): CommandMatches | undefined {
  const words = topic.split(/[\s,:<>[\]]+|\\x|0x|\$/i).filter(Boolean);
  if (!words.every((word) => /^([\da-f]{2})+h?$/i.test(word))) return undefined;
  const bytes = Uint8Array.from(words.join('').match(/[\da-f]{2}/gi) ?? [], (pair) => parseInt(pair, 16));
  if ((bytes[0] ?? 0x20) >= 0x20) return undefined;
  const whole = catalogue.filter(({ opcode }) => startsWith(bytes, opcode));
  const longest = Math.max(0, ...whole.map(({ opcode }) => opcode.length));
  const begun = catalogue.filter(({ opcode }) => startsWith(opcode, bytes));
  if (longest < bytes.length && begun.length > 0) return { entries: begun };
  const entries = whole.filter(({ opcode }) => opcode.length === longest);
  const numbers = [...bytes.subarray(longest)];
  const chosen = selectedEntries(entries, numbers, ALL_FIELDS);
  if (chosen.length > 0) return { entries: chosen, bytes };
  return { entries, bytes, isUnknownFunction: entries.some((entry) => reachesSelector(entry, numbers)) };
}

const PARAMETER = /^(\d+|0x[\da-fA-F]+|[A-Z]|[a-z][a-z\d]?[LH]?|function|.*(\.\.\.|…).*)$/;

interface MnemonicMatch {
  readonly mnemonic: string;
  readonly isSameCase: boolean;
  /** How many words of the mnemonic were typed. */
  readonly words: number;
  readonly isWhole: boolean;
  readonly numbers: readonly number[];
}

/** Matches a topic that is the mnemonic with optional parameters, or the first words of the mnemonic. */
function matchMnemonic(topic: string, mnemonic: string): MnemonicMatch | undefined {
  const parts = mnemonic.split(' ');
  let rest = topic;
  let isSameCase = true;
  let words = 0;
  for (const part of parts) {
    rest = rest.trimStart();
    if (!rest) break;
    const typed = [part, part.replace(/^0x/, '')].find((form) =>
      rest.toLowerCase().startsWith(form.toLowerCase()),
    );
    if (typed === undefined) return undefined;
    isSameCase &&= part.length > 1 || rest.startsWith(part);
    rest = rest.slice(typed.length);
    words++;
  }
  const parameters = rest.split(/[\s,=]+/).filter(Boolean);
  if (/^[^\s\d]/.test(rest) || !parameters.every((word) => PARAMETER.test(word))) return undefined;
  // A capital on its own is a character, as in "GS V B". Small letters name parameters.
  const numbers = parameters
    .map((word) => (/^[A-Z]$/.test(word) ? word.charCodeAt(0) : Number(word)))
    .filter((value) => !Number.isNaN(value));
  return { mnemonic, isSameCase, words, isWhole: words === parts.length, numbers };
}

function byMnemonic(topic: string, catalogue: readonly CommandEntry[]): CommandMatches | undefined {
  const mnemonics = [...new Set(catalogue.map(({ mnemonic }) => mnemonic))];
  const all = mnemonics.flatMap((mnemonic) => matchMnemonic(topic, mnemonic) ?? []);
  // Case counts for little in an all-lowercase topic: "gs v" may well mean GS V.
  const caseWeight = /[A-Z]/.test(topic) ? 4 : 1;
  const score = ({ words, isSameCase, isWhole }: MnemonicMatch) =>
    Math.min(words, 2) * 16 + words + Number(isSameCase) * caseWeight + Number(isWhole) * 2;
  const top = Math.max(...all.map(score));
  const best = all.filter((match) => score(match) === top);
  const [first] = best;
  if (!first) return undefined;
  const entries = catalogue.filter(({ mnemonic }) => best.some((each) => each.mnemonic === mnemonic));
  const caseVariants = all.filter(
    (each) => !best.includes(each) && each.words > 1 && each.isSameCase !== first.isSameCase,
  );
  const [inFull = [], ...inShortForms] = [ALL_FIELDS, ...SHORT_FORMS].map((selectFields) =>
    selectedEntries(entries, first.numbers, selectFields),
  );
  const chosen = [inFull, ...inShortForms].find((some) => some.length > 0);
  const givesBytes = (chosen ?? inFull) === inFull && first.numbers.every((value) => value < 256);
  return {
    entries: chosen ?? entries,
    isUnknownFunction:
      !chosen && first.numbers.length > 0 && entries.some((entry) => selectorsOf(entry).length > 0),
    caseVariants: caseVariants.map(({ mnemonic }) => mnemonic),
    ...(givesBytes && { bytes: Uint8Array.from([...(entries[0]?.opcode ?? []), ...first.numbers]) }),
  };
}

export function findCommands(topic: string, catalogue: readonly CommandEntry[]): CommandMatches {
  const text = topic.trim();
  const exactMatch = byMnemonic(text, catalogue) ?? byHex(text, catalogue);
  return text ? (exactMatch ?? { entries: byWords(text, catalogue) }) : { entries: [] };
}
