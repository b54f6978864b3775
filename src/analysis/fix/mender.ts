// Makes the findings' edits in passes until none is left. Edits that do not help are taken back.
import type { Finding } from '../../decoder/findings.js';
import { type Change, compose, keyOf, type Reason } from '../../repair/changes.js';
import { EditQueue } from '../../repair/edit-queue.js';
import type { FindingGroups } from '../finding-groups.js';
import { EditPass, MAX_LEFTOVERS, traced } from './edit-pass.js';
import { failedEdits } from './failed-edits.js';
import { CHANGES, REASONS } from './lists.js';
import { type Pass, runPass } from './pass.js';
import type { Payload } from './payload.js';
import { RecordList } from './record-list.js';
import type { Sources } from './sources.js';

/** One fault may hide the next, so a short job gets as many passes as this many bytes allow. */
const PASSES = { fewest: 12, most: 200, bytes: 1 << 23 };
/** Passes that edit for the very same findings this often are going round in circles. */
const MAX_REPEATS = 3;
/** After this many fresh starts, or this many failed edits, a rule that fails again loses all its edits. */
const MAX_FAILURES = { starts: 4, edits: 10_000 };
const MAX_ROUNDS = 3;

export class Mender {
  /** To the payload, in order. */
  changes: RecordList<Change>;
  /** The rules that had edits taken back. */
  readonly failedRules = new Set<string>();
  private readonly failed = new Set<string>();
  private readonly failedSources = new Set<number>();

  constructor(
    private readonly payload: Payload,
    private readonly sources: Sources,
    private readonly wants: (finding: Finding) => boolean,
  ) {
    this.changes = new RecordList(payload.store, CHANGES);
  }

  /** Returns the findings that are left, at their offsets in the stream as it was captured. */
  async mend(pass: Pass): Promise<FindingGroups> {
    for (let rounds = 1; ; rounds++) {
      const base = this.changes;
      const findings = await this.round(pass);
      // An edit that failed may do well after the others. Trying it now leaves nothing for a second `fix` to do.
      if (this.changes === base || this.failedRules.size === 0 || rounds === MAX_ROUNDS) return findings;
    }
  }

  /** What `mend` would leave, were it to make no edit. */
  async check(pass: Pass): Promise<FindingGroups> {
    const [{ findings }, edits] = await this.decode(pass);
    edits.clear();
    return findings;
  }

  /** Makes every edit of the pass's rewrites, once. Returns those of their findings that have none. */
  async rewrite(pass: Pass): Promise<Finding[]> {
    const edits = new RecordList(this.payload.store, CHANGES);
    const queue = new EditQueue((edit) => edits.add(edit), true);
    const left: Finding[] = [];
    await runPass(this.payload, this.changes, pass, {
      finding: (finding, origins, kind) => {
        if (kind !== 'rewrite') return;
        const reason = {
          source: this.sources.numberOf(finding.rule, kind),
          offset: origins.of(finding.offset),
        };
        for (const edit of finding.edits ?? []) queue.add([edit], reason, 0);
        if (!finding.edits && left.length < MAX_LEFTOVERS)
          left.push(traced(finding, origins, this.payload.start));
      },
    });
    queue.flush();
    this.apply(edits).clear();
    return left;
  }

  /** Starts afresh without the edits that failed, until none does. */
  private async round(pass: Pass): Promise<FindingGroups> {
    const base = this.changes;
    for (const failures of [this.failed, this.failedSources, this.failedRules]) failures.clear();
    for (let starts = 1; ; starts++) {
      const before = new RecordList(this.payload.store, REASONS);
      const { findings, leftovers } = await this.editUntilDone(pass, before);
      const { changes, sources } = this;
      const reveals = ({ source }: Reason) => sources.reveals(source);
      const isProven = changes === base || leftovers.length === 0;
      const failed = isProven ? [] : failedEdits({ leftovers, changes, before, reveals });
      before.clear();
      if (!this.giveUp(failed, starts)) {
        if (changes !== base) base.clear();
        return findings;
      }
      changes.clear();
      this.changes = base;
    }
  }

  private async editUntilDone(pass: Pass, before: RecordList<Reason>): Promise<EditPass> {
    const { fewest, most, bytes } = PASSES;
    const limit = Math.min(most, Math.max(fewest, bytes / this.payload.length));
    const signatures: number[] = [];
    for (;;) {
      const isFirst = signatures.length === 0;
      const [outcome, edits] = await this.decode(pass, isFirst ? before : undefined);
      const { signature } = outcome;
      const repeats = signatures.filter((earlier) => earlier === signature).length;
      if (edits.length === 0 || repeats >= MAX_REPEATS || signatures.push(signature) > limit) {
        edits.clear();
        return outcome;
      }
      const replaced = this.apply(edits);
      // The changes that the first pass began with are kept for a fresh start.
      if (!isFirst) replaced.clear();
    }
  }

  private async decode(pass: Pass, found?: RecordList<Reason>): Promise<[EditPass, RecordList<Change>]> {
    const { payload, sources, wants } = this;
    const isWanted = (finding: Finding, reason: Reason) => wants(finding) && !this.hasFailed(reason);
    const edits = new RecordList(this.payload.store, CHANGES);
    const outcome = new EditPass({ sources, start: payload.start, isWanted, edits, found });
    await runPass(payload, this.changes, pass, outcome);
    outcome.end();
    return [outcome, edits];
  }

  /** Adds the edits to the changes, and returns the list of those from before. */
  private apply(edits: RecordList<Change>): RecordList<Change> {
    const earlier = this.changes;
    this.changes = new RecordList(this.payload.store, CHANGES);
    for (const change of compose(earlier, edits))
      if (change.remove + change.insert.length > 0) this.changes.add(change);
    edits.clear();
    return earlier;
  }

  private hasFailed(reason: Reason): boolean {
    return this.failedSources.has(reason.source) || (this.failed.size > 0 && this.failed.has(keyOf(reason)));
  }

  /** Bars the edits of these findings. Returns false if they all were barred already. */
  private giveUp(reasons: readonly Reason[], starts: number): boolean {
    const fresh = reasons.filter((reason) => !this.hasFailed(reason));
    for (const reason of fresh) {
      this.failedRules.add(this.sources.at(reason.source).rule);
      if (starts < MAX_FAILURES.starts && this.failed.size < MAX_FAILURES.edits)
        this.failed.add(keyOf(reason));
      else this.failedSources.add(reason.source);
    }
    return fresh.length > 0;
  }
}
