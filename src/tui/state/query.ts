// Turns the text of a search into a query that tests entries.
import { headlineOf, textOf } from '../../decoder/describe/item.js';
import type { Finding } from '../../decoder/findings.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import type { TextItem } from '../../decoder/items.js';
import { asBuffer } from '../../sources/io/input.js';
import { type IndexEntry, kindOf } from '../store/entry-template.js';
import { isSameKind } from '../store/finding-log.js';
import type { ItemIndex } from '../store/item-index.js';

/** The byte or finding that matched. Both are absent if the entry matched as a whole. */
export interface SearchHit {
  readonly byte?: number;
  readonly finding?: Finding;
}

export interface SearchQuery {
  readonly label: string;
  match(itemIndex: ItemIndex, index: number): SearchHit | undefined;
}

const HEX = /^((0x|\\x)?[0-9a-f]{2}[ ,:]*)+$/i;
/**
 * A search that looks like a mnemonic is case-sensitive, because `ESC a` and `ESC A` are different commands.
 */
const MNEMONIC = /^(ESC|GS|FS|DLE|US|DC[1-4]) \S/i;
const MAX_BYTES_SEARCHED = 1 << 26;
const MAX_ENTRIES_JOINED = 64;

export const queryForRepeats = (like: Finding): SearchQuery => ({
  label: like.rule,
  match(itemIndex, index) {
    const finding = itemIndex.findingsAt(index).find((each) => isSameKind(each, like));
    return finding && { finding };
  },
});

function lowerTextOf(item: TextItem): string {
  const isPlain = item.ascii && item.settings.national === 'USA';
  return (isPlain ? asBuffer(item.buffer).toString('latin1') : textOf(item)).toLowerCase();
}

/**
 * The text that follows an item on its line. It is searched too, because encoders change code page or style
 * in the middle of a word.
 */
function restOfLine({ entries }: ItemIndex, index: number, length: number): string {
  const flow = entries.flowAt(index);
  const end = Math.min(entries.end, index + MAX_ENTRIES_JOINED);
  let rest = '';
  for (let at = index + 1; at < end && rest.length < length; at++) {
    const template = entries.templateAt(at);
    if ('family' in template && template.family !== 'text' && template.family !== 'charset') break;
    const entry = kindOf(template) === 'text' && entries.flowAt(at) === flow ? entries.at(at) : undefined;
    if (entry?.kind === 'text') rest += lowerTextOf(entry);
  }
  return rest.slice(0, length);
}

function wordMatcher(typed: string): (entry: IndexEntry, itemIndex: ItemIndex, index: number) => boolean {
  const quoted = /^"(.+?)"?$/.exec(typed)?.[1];
  const wanted = (quoted ?? typed).toLowerCase();
  const has = (text: string) => text.toLowerCase().includes(wanted);
  // Words of two letters or more name control codes, which are written in capitals.
  const mnemonic = MNEMONIC.test(typed) && typed.replace(/[a-z]\w+/gi, (word) => word.toUpperCase());
  const cache = new WeakMap<ParsedCommand, boolean>();
  const matchesHeadline = (entry: Exclude<IndexEntry, { kind: 'event' }>) => {
    const line = headlineOf(entry);
    if (mnemonic) return `${line.mnemonic} `.startsWith(`${mnemonic} `);
    return line.mnemonic.toLowerCase() === wanted || has(line.name) || has(line.summary);
  };
  return (entry, itemIndex, index) => {
    if (entry.kind === 'text') {
      const text = lowerTextOf(entry);
      if (!text.includes(wanted.charAt(0))) return false;
      return (text + restOfLine(itemIndex, index, wanted.length - 1)).includes(wanted);
    }
    if (quoted !== undefined) return false;
    if (entry.kind === 'event') return has(entry.text);
    if (entry.kind !== 'command' || !entry.parsed.bytes) return matchesHeadline(entry);
    let matches = cache.get(entry.parsed);
    if (matches === undefined) cache.set(entry.parsed, (matches = matchesHeadline(entry)));
    return matches;
  };
}

/**
 * Matches printed text, mnemonics, descriptions and rule names. Text that is valid hex also matches those
 * bytes.
 */
export function queryFor(typed: string): SearchQuery {
  const bytes = HEX.test(typed) && Buffer.from(typed.replace(/0x|\\x|[ ,:]/gi, ''), 'hex');
  const matchesWords = wordMatcher(typed);
  return {
    label: typed,
    match(itemIndex, index) {
      const entry = itemIndex.entries.at(index);
      if (bytes && entry.kind !== 'gap' && entry.length > 0) {
        // The bytes may run on into the next items.
        const end = entry.offset + Math.min(entry.length, MAX_BYTES_SEARCHED) + bytes.length - 1;
        const at = asBuffer(itemIndex.entries.flowAt(index).payload.slice(entry.offset, end)).indexOf(bytes);
        if (at >= 0) return { byte: entry.offset + at };
      }
      if (matchesWords(entry, itemIndex, index)) return {};
      const finding = itemIndex.findingsAt(index).find(({ rule }) => rule.includes(typed));
      return finding && { finding };
    },
  };
}
