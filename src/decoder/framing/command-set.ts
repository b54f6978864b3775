// The commands that are in force at one time, with what has been learnt of framing them.
import type { Dialect } from '../../dissectors/spec/profile.js';
import { ByteTable } from './byte-table.js';
import { HeaderCache } from './header-cache.js';
import type { ParsedCommand } from './parsed-command.js';
import { TrieNode } from './trie.js';

export const FIRST_PRINTABLE = 0x20;

const roots = new WeakMap<readonly Dialect[], TrieNode>();

export function rootOf(dialects: readonly Dialect[]): TrieNode {
  let root = roots.get(dialects);
  if (!root) roots.set(dialects, (root = TrieNode.root(dialects)));
  return root;
}

export class CommandSet {
  readonly cache = new ByteTable<ParsedCommand>();
  readonly headers = new HeaderCache();
  /** 1 for each byte that is text: a printable one that opens no command. */
  readonly isText = new Uint8Array(256).fill(1, FIRST_PRINTABLE);

  constructor(readonly dialects: readonly Dialect[]) {
    for (const { commands } of dialects) for (const { opcode } of commands) this.isText[opcode[0] ?? 0] = 0;
  }
}
