import type { Check } from '../../checks/check.js';
import type { StreamInfo } from '../../common/traffic.js';
import type { Edit } from '../../decoder/edits.js';
import type { Severity } from '../../decoder/findings.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { FindingGroup } from '../finding-groups.js';

export interface FixOptions {
  /** The printer to write the job for. */
  readonly profile?: Profile;
  /** The printer that the job was written for, if that is another. */
  readonly from?: Profile;
  /** The field rules to run, in place of the built-in ones. */
  readonly checks?: readonly Check[];
  /** Rules whose findings are neither mended nor counted. */
  readonly ignore?: Iterable<string>;
  /** Makes the edits of these rules alone, those of their notes too. */
  readonly only?: Iterable<string>;
  /** Takes only this job of each stream, counted from 1. */
  readonly job?: number;
}

/** A difference between the input and the result. Its offset counts the input's to-printer bytes in its stream. */
export interface FixEdit extends Edit {
  readonly stream: number;
  /** The bytes that it takes out, or the first 64 KiB of them. */
  readonly removed: Uint8Array;
  /** The rules that it was made for, in the order in which they had their turn. */
  readonly rules: readonly string[];
}

export interface FixSink {
  /** Before the stream's first edit and first bytes. */
  stream?(stream: StreamInfo): void;
  /** The next bytes of the result, valid until the promise settles. Streams come one after another. */
  data?(bytes: Uint8Array): Promise<void> | void;
  edit?(edit: FixEdit): void;
  /** A guess that was made, or something that was left out. */
  notice?(text: string): void;
  /** Awaited now and then. Pass 0 is the reading of the input. `total` is null for a pipe. */
  progress?(bytesRead: number, total: number | null, pass: number): Promise<void> | void;
}

export interface FixSummary {
  /** The size of the result. */
  readonly length: number;
  /** How many findings of each severity the result has. */
  readonly counts: Readonly<Record<Severity, number>>;
  /** Those findings, with repeats grouped and the worst first, at their offsets in the input. */
  readonly remaining: readonly FindingGroup[];
  /** Rules with edits that did not help, and so were not made. */
  readonly unhelpful: readonly string[];
  /** How many gaps the capture has in what was sent. Zeros stand for missing bytes, where their number is known. */
  readonly gaps: number;
  /** The name of the profile that the result is for. */
  readonly profile: string;
}

export interface FixResult extends FixSummary {
  readonly bytes: Uint8Array;
  readonly edits: readonly FixEdit[];
}
