// The messages between the display's process and the forwarder's process.
import type { Condition } from '../../emulator/conditions.js';
import type { LiveOptions } from '../../sources/live/live-capture.js';
import type { WireEvent } from '../../sources/live/wire.js';
import type { TapConfig } from './config.js';

export type DisplayMessage =
  | { readonly type: 'start'; readonly config: TapConfig }
  /** The display can take one more batch of events. */
  | { readonly type: 'more' }
  | { readonly type: 'toggle'; readonly condition: Condition }
  /** With `skipQueued`, the events that wait are sent as a gap. */
  | { readonly type: 'stop'; readonly skipQueued: boolean }
  /** The display is gone, and wants no more events. */
  | { readonly type: 'quit' };

export interface TapInfo extends LiveOptions {
  /** Such as "listening on 127.0.0.1:9100, forwarding to 192.168.1.50:9100". */
  readonly summary: string;
  readonly advice: readonly string[];
}

export interface ForwarderState {
  /** Such as "1 connection, recording". */
  readonly text: string;
  readonly conditions: readonly Condition[];
}

export type ForwarderMessage =
  | ({ readonly type: 'ready' } & TapInfo)
  | { readonly type: 'failed'; readonly message: string }
  | {
      readonly type: 'update';
      readonly state: ForwarderState;
      readonly notices: readonly string[];
      readonly events: readonly WireEvent[];
      readonly isLast: boolean;
    };
