// Finds the declarations that some bytes lead to. Branches are built when first walked.
import type { Command } from '../../dissectors/spec/command.js';
import type { Dialect } from '../../dissectors/spec/profile.js';
import { includes } from '../../dissectors/spec/ranges.js';
import { candidatesOf, type Candidate } from './patterns.js';

/** Each dialect's longest match. At equal length a declaration comes before a fallback. */
function longestOfEach(candidates: readonly Candidate[]): Candidate[] {
  const longest = new Map<Dialect, Candidate>();
  for (const candidate of candidates) {
    const rival = longest.get(candidate.dialect);
    if (!rival || candidate.pattern.length > rival.pattern.length) longest.set(candidate.dialect, candidate);
  }
  return [...longest.values()];
}

/** Each dialect's commands whose opcodes go on past a branch. Most are never asked for, so they get no candidates yet. */
type LongerOpcodes = readonly (readonly [Dialect, readonly Command[]])[];

export class TrieNode {
  /** Some declaration needs more bytes to match. */
  readonly isOpen: boolean;
  /** One for each dialect that has a match. */
  readonly matches: readonly Candidate[];
  /** The matches that may be chosen, in order of preference. */
  readonly candidates: readonly Candidate[];
  /** Candidates whose opcode is whole, and that need more bytes to match. */
  readonly begun: readonly Candidate[];
  private readonly children = new Map<number, TrieNode>();
  private onlyChild: TrieNode | undefined;

  private constructor(
    private readonly ahead: LongerOpcodes,
    readonly depth: number,
    candidates: readonly Candidate[],
  ) {
    const dialects = ahead.map(([dialect]) => dialect);
    this.begun = candidates.filter(({ pattern }) => pattern.length > depth);
    this.isOpen = this.begun.length > 0 || this.dialectAhead !== undefined;
    this.matches = longestOfEach(candidates.filter(({ pattern }) => pattern.length <= depth));
    const eligible = this.matches.filter(({ command }) => dialects.length === 1 || !command.needsProfile);
    const longest = Math.max(...eligible.map(({ command }) => command.opcode.length));
    const rank = ({ dialect, command }: Candidate) =>
      dialect === dialects[0]
        ? -Infinity
        : dialects.indexOf(dialect) - command.opcode.length * dialects.length;
    // A bare opcode is never out of range, so it would hide every fault of a longer one.
    this.candidates = eligible
      .filter(({ command }) => command.fields.length > 0 || command.opcode.length === longest)
      .sort((a, b) => rank(a) - rank(b));
  }

  static root(dialects: readonly Dialect[]): TrieNode {
    return new TrieNode(
      dialects.map((dialect) => [dialect, dialect.commands]),
      0,
      [],
    );
  }

  /** Follows the bytes until no declaration is open, or they run out. */
  walk(bytes: Uint8Array, start: number, end: number): TrieNode {
    let node = this.child(bytes[start] ?? 0);
    for (let at = start + 1; at < end && node.isOpen; at++) node = node.child(bytes[at] ?? 0);
    return node;
  }

  /** The first dialect with an opcode that goes on. */
  get dialectAhead(): Dialect | undefined {
    return this.ahead.find(([, commands]) => commands.length > 0)?.[0];
  }

  private child(byte: number): TrieNode {
    return this.onlyChild ?? this.children.get(byte) ?? this.grow(byte);
  }

  private grow(byte: number): TrieNode {
    const { depth } = this;
    const fits = ({ pattern }: Candidate) => {
      const place = pattern[depth];
      return typeof place === 'number' ? place === byte : !place || includes(place, byte);
    };
    const candidates = [...this.matches];
    const ahead = this.ahead.map(([dialect, commands]) => {
      const going = commands.filter(({ opcode }) => opcode[depth] === byte);
      const whole = going.filter(({ opcode }) => opcode.length === depth + 1);
      const open = [
        ...this.begun.filter((candidate) => candidate.dialect === dialect && fits(candidate)),
        ...candidatesOf(dialect, whole),
      ];
      candidates.push(...open.filter(({ miss }) => !miss), ...open.filter(({ miss }) => miss));
      return [dialect, going.filter(({ opcode }) => opcode.length > depth + 1)] as const;
    });
    const child = new TrieNode(ahead, depth + 1, candidates);
    // Where any byte will do, one branch serves them all, or length bytes would grow the trie without end.
    const isWild = !this.dialectAhead && this.begun.every(({ pattern }) => pattern[depth] === null);
    if (isWild) this.onlyChild = child;
    else this.children.set(byte, child);
    return child;
  }
}
