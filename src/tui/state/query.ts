// What a search looks for.
import { headlineOf, textOf } from '../../decoder/describe/item.js';
import type { Finding } from '../../decoder/findings.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import type { TextItem } from '../../decoder/items.js';
import { asBuffer } from '../../sources/io/input.js';
import type { Catalogue } from '../store/catalogue.js';
import { areAlike } from '../store/finding-log.js';
import { type Entry, kindOf } from '../store/shapes.js';

/** Where in an entry the match is, if not in the whole of it. */
export interface Hit {
  readonly byte?: number;
  readonly finding?: Finding;
}

export interface Query {
  readonly label: string;
  match(catalogue: Catalogue, index: number): Hit | undefined;
}

const HEX = /^((0x|\\x)?[0-9a-f]{2}[ ,:]*)+$/i;
/** `ESC a` and `ESC A` are different commands, so here case counts. */
const MNEMONIC = /^(ESC|GS|FS|DLE|US|DC[1-4]) \S/i;
const MOST_SEARCHED = 1 << 26;
const MOST_JOINED = 64;

export const queryForRepeats = (like: Finding): Query => ({
  label: like.rule,
  match(catalogue, index) {
    const finding = catalogue.findingsAt(index).find((each) => areAlike(each, like));
    return finding && { finding };
  },
});

function lowerTextOf(item: TextItem): string {
  const isPlain = item.ascii && item.settings.national === 'USA';
  return (isPlain ? asBuffer(item.buffer).toString('latin1') : textOf(item)).toLowerCase();
}

/** The start of the text that follows an item on its line. Encoders change code page or style in mid-word. */
function restOfLine({ entries }: Catalogue, index: number, length: number): string {
  const lane = entries.laneAt(index);
  const end = Math.min(entries.end, index + MOST_JOINED);
  let rest = '';
  for (let at = index + 1; at < end && rest.length < length; at++) {
    const shape = entries.shapeAt(at);
    if ('family' in shape && shape.family !== 'text' && shape.family !== 'charset') break;
    const entry = kindOf(shape) === 'text' && entries.laneAt(at) === lane ? entries.at(at) : undefined;
    if (entry?.kind === 'text') rest += lowerTextOf(entry);
  }
  return rest.slice(0, length);
}

function wordMatcher(typed: string): (entry: Entry, catalogue: Catalogue, index: number) => boolean {
  const quoted = /^"(.+?)"?$/.exec(typed)?.[1];
  const wanted = (quoted ?? typed).toLowerCase();
  const has = (text: string) => text.toLowerCase().includes(wanted);
  // Words of two letters or more name control codes, which are written in capitals.
  const mnemonic = MNEMONIC.test(typed) && typed.replace(/[a-z]\w+/gi, (word) => word.toUpperCase());
  const known = new WeakMap<ParsedCommand, boolean>();
  const describes = (entry: Exclude<Entry, { kind: 'event' }>) => {
    const line = headlineOf(entry);
    if (mnemonic) return `${line.mnemonic} `.startsWith(`${mnemonic} `);
    return line.mnemonic.toLowerCase() === wanted || has(line.name) || has(line.summary);
  };
  return (entry, catalogue, index) => {
    if (entry.kind === 'text') {
      const text = lowerTextOf(entry);
      if (!text.includes(wanted.charAt(0))) return false;
      return (text + restOfLine(catalogue, index, wanted.length - 1)).includes(wanted);
    }
    if (quoted !== undefined) return false;
    if (entry.kind === 'event') return has(entry.text);
    if (entry.kind !== 'command' || !entry.parsed.bytes) return describes(entry);
    let matches = known.get(entry.parsed);
    if (matches === undefined) known.set(entry.parsed, (matches = describes(entry)));
    return matches;
  };
}

/** Printed text, a mnemonic, the words of a meaning or a rule's name; and, if it reads as hex, those bytes. */
export function queryFor(typed: string): Query {
  const bytes = HEX.test(typed) && Buffer.from(typed.replace(/0x|\\x|[ ,:]/gi, ''), 'hex');
  const matchesWords = wordMatcher(typed);
  return {
    label: typed,
    match(catalogue, index) {
      const entry = catalogue.entries.at(index);
      if (bytes && entry.kind !== 'gap' && entry.length > 0) {
        // The bytes may run on into the next items.
        const end = entry.offset + Math.min(entry.length, MOST_SEARCHED) + bytes.length - 1;
        const at = asBuffer(catalogue.entries.laneAt(index).payload.slice(entry.offset, end)).indexOf(bytes);
        if (at >= 0) return { byte: entry.offset + at };
      }
      if (matchesWords(entry, catalogue, index)) return {};
      const finding = catalogue.findingsAt(index).find(({ rule }) => rule.includes(typed));
      return finding && { finding };
    },
  };
}
