// Chooses, among the declarations that some bytes lead to, the one that a profile reads them as.
import { cutShort, UNDEFINED, undefinedControl } from '../../dissectors/commands/host.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Dialect, Profile } from '../../dissectors/spec/profile.js';
import { merge } from '../../dissectors/spec/ranges.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { rootOf } from './command-set.js';
import { type Frame, readFrame, type Violation } from './frame.js';
import { ParsedCommand, type Support } from './parsed-command.js';
import type { Candidate } from './patterns.js';
import { type Dispute, rivalsOf } from './rivals.js';
import { TrieNode } from './trie.js';

const UNDEFINED_ROOT = TrieNode.root([UNDEFINED]);

/** The chosen frame's violations that every other vendor's version of the command has too. */
function sharedViolations(chosen: Frame, frames: readonly Frame[]): readonly Violation[] {
  if (chosen.violations.length === 1 && chosen.violations[0]?.type !== 'value') return chosen.violations;
  const peers = frames.filter((frame) => frame !== chosen && frame.command.name === chosen.command.name);
  const shared = chosen.violations.flatMap((violation): Violation[] => {
    const alike = (frame: Frame) => frame.violations.find(({ span }) => span.at === violation.span.at);
    if (!peers.every(alike)) return [];
    if (violation.type !== 'value') return [violation];
    const others = frames.map(alike).flatMap((other) => (other?.type === 'value' ? other.allowed : []));
    return [{ ...violation, allowed: merge(others) }];
  });
  return shared.length > 0 ? shared : chosen.violations;
}

/** The search for one command. It records how many bytes decided it, and whether more bytes could change it. */
export class Lookup {
  wants = 0;
  examined = 0;
  plain = true;
  /** How far the trie was walked, and how many declarations were tried. */
  walked = 0;
  framed = 0;
  /** Set where other vendors may frame the bytes to another length. */
  dispute: Dispute | undefined;
  /** Only other vendors have a match. */
  private isForeign = false;

  constructor(
    readonly bytes: Uint8Array,
    readonly start: number,
    private readonly end: number,
    readonly settings: Settings,
  ) {}

  under(profile: Profile, dialects: readonly Dialect[]): ParsedCommand {
    const own = this.choose(rootOf(dialects));
    const mayBeForeign = !own || own.candidate.miss === 'function';
    // A real-time command of another vendor is likelier than a one-byte command that happens to open it.
    const isBarePrefix = own?.frame.length === 1 && own.examined > 1;
    const others = mayBeForeign || isBarePrefix ? profile.others?.() : undefined;
    const foreign = others && this.choose(rootOf(others.dialects));
    if (foreign && !own) return this.disputable(foreign, true);
    if (foreign && mayBeForeign && !foreign.candidate.miss)
      return this.parsed(foreign, 'unsupported-function');
    if (foreign?.frame.command.realtime && foreign.frame.complete && foreign.violations.length === 0) {
      return this.parsed(foreign, 'unsupported');
    }
    if (own) return this.disputable(own, false);
    const frame =
      this.choose(UNDEFINED_ROOT)?.frame ?? this.frame(undefinedControl(this.bytes[this.start] ?? 0));
    return new ParsedCommand(frame, 'undefined', [], [], this.wants);
  }

  parsed(
    { frame, violations, matches }: Pick<Choice, 'frame' | 'violations' | 'matches'>,
    support: Support,
  ): ParsedCommand {
    return new ParsedCommand(frame, support, support === 'supported' ? violations : [], matches, this.wants);
  }

  /** The command as a rival frames it. */
  parsedAs(command: Command, { matches }: ParsedCommand): ParsedCommand {
    const frame = this.frame(command);
    this.wants = frame.wants;
    return this.parsed({ frame, violations: frame.violations, matches }, this.supportOf(frame));
  }

  private disputable(choice: Choice, isForeign: boolean): ParsedCommand {
    const rivals = choice.isWhole ? rivalsOf(choice.candidate, choice.matches) : [];
    if (rivals.length > 0) this.dispute = { chosen: choice.candidate, rivals };
    this.isForeign = isForeign;
    return this.parsed(choice, this.supportOf(choice.frame));
  }

  private supportOf({ command }: Frame): Support {
    return this.isForeign || command.inert ? 'unsupported' : 'supported';
  }

  choose(root: TrieNode): Choice | undefined {
    const node = root.walk(this.bytes, this.start, this.end);
    this.walked = Math.max(this.walked, node.depth);
    this.examined = Math.max(this.examined, node.depth);
    const candidates = node.isOpen ? this.whenCutShort(node) : this.worthFraming(node.candidates);
    const { matches, depth: examined } = node;
    const frames: Frame[] = [];
    let best: { candidate: Candidate; frame: Frame; badAt: number } | undefined;
    for (const candidate of candidates) {
      const frame = this.frame(candidate.command);
      frames.push(frame);
      // When none is in range, the sender most likely meant the one that stays in range longest.
      const badAt = frame.violations[0]?.span.at ?? Infinity;
      // A vendor that lacks the function says nothing of a fault in it.
      if (!best || (badAt > best.badAt && candidate.miss !== 'function')) best = { candidate, frame, badAt };
      if (badAt === Infinity) break;
    }
    if (!best) return undefined;
    const { candidate, frame } = best;
    this.wants ||= frame.wants;
    const violations = frame.violations.length > 0 ? sharedViolations(frame, frames) : frame.violations;
    return { candidate, frame, violations, matches, examined, isWhole: !node.isOpen };
  }

  /** A fallback is never in range. Where a declaration after it is, that one alone is framed, and so can be cached. */
  private worthFraming(candidates: readonly Candidate[]): readonly Candidate[] {
    const declared = candidates[0]?.miss && candidates.find(({ miss }) => !miss);
    if (!declared) return candidates;
    const { violations } = readFrame(declared.command, this.bytes, this.start, this.end, this.settings);
    return violations.length === 0 ? [declared] : candidates;
  }

  /** The candidates if no more bytes come, for a walk that could have gone on. */
  private whenCutShort({ begun, dialectAhead: dialect, candidates, depth }: TrieNode): readonly Candidate[] {
    this.wants ||= depth + 1;
    const exact = candidates.filter(
      ({ command }) => command.opcode.length === depth && !command.fields.length,
    );
    if (exact.length > 0) return exact;
    // The function is not known yet, so a declaration that stands for all of them names it best.
    const general = candidates.find(({ command }) => command.mnemonic === begun[0]?.command.mnemonic);
    const candidate =
      begun.find(({ command }) => command.followedBy) ??
      general ??
      begun.find(({ miss }) => miss) ??
      begun[0];
    if (candidate)
      return [{ command: candidate.command, dialect: candidate.dialect, pattern: candidate.pattern }];
    const command = cutShort(this.bytes.subarray(this.start, this.end));
    return dialect ? [{ command, dialect, pattern: command.opcode }] : [];
  }

  private frame(command: Command): Frame {
    const frame = readFrame(command, this.bytes, this.start, this.end, this.settings);
    this.framed++;
    this.plain &&= frame.plain && frame.complete;
    this.examined = Math.max(this.examined, frame.length);
    return frame;
  }
}

interface Choice {
  readonly candidate: Candidate;
  readonly frame: Frame;
  readonly violations: readonly Violation[];
  readonly matches: readonly Candidate[];
  readonly examined: number;
  /** No later byte could bring another match. */
  readonly isWhole: boolean;
}
