import type { KeptState } from '../../printer/memory.js';
import type { FixEdit } from '../fix/types.js';

/** Whole commands and text, to be mended. It is plain data, so that another thread can take it. */
export interface MendRequest {
  readonly bytes: Uint8Array;
  /** A job from its start to its cut or to the end of its connection; its start alone; or any later part. */
  readonly extent: 'to-cut' | 'to-close' | 'start' | 'rest';
  /** The printer as the bytes will find it. */
  readonly kept: KeptState;
  readonly midLine: boolean;
  /** The name of the profile in force, since a command may have switched to another. */
  readonly profile: string;
}

export type LeftBecause = 'guess' | 'width' | 'part' | 'pauses' | 'no-better' | 'no-edit';

export interface LeftFault {
  readonly rule: string;
  readonly offset: number;
  readonly because: LeftBecause;
}

/** Its offsets count the request's bytes. */
export interface MendResult {
  readonly edits: readonly FixEdit[];
  readonly left: readonly LeftFault[];
}

export type Mend = (request: MendRequest) => Promise<MendResult>;
