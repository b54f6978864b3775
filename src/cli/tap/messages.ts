// The messages between the display's process and the forwarder's process.
import type { Condition } from '../../emulator/conditions.js';
import type { LiveOptions } from '../../sources/live/live-capture.js';
import type { WireEvent } from '../../sources/live/wire.js';
import type { TapConfig } from './config.js';
import type { TapEntry } from './control.js';

/** The descriptor under which the forwarder may be given the display's standard error. */
export const DISPLAY_STDERR = 4;

export type DisplayMessage =
  | { readonly type: 'start'; readonly config: TapConfig; readonly hasDisplayStderr: boolean }
  /** The display can take one more batch of events. */
  | { readonly type: 'more' }
  | { readonly type: 'toggle'; readonly condition: Condition }
  /** The display wants notices from now on, and no more events. */
  | { readonly type: 'detach' }
  /** A repeated request gives up on the bytes that wait for the printer or the display. */
  | { readonly type: 'stop'; readonly isRepeated: boolean };

export interface TapInfo extends LiveOptions {
  /** With the address that the tap is bound to. */
  readonly host: TapConfig['host'];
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
  | { readonly type: 'ready'; readonly info: TapInfo; readonly entry: TapEntry }
  | { readonly type: 'failed'; readonly message: string }
  | {
      readonly type: 'update';
      readonly state: ForwarderState;
      readonly notices: readonly string[];
      readonly events: readonly WireEvent[];
    }
  /** The last message. */
  | { readonly type: 'stopped'; readonly undelivered: number };
