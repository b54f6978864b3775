import type { StatusFlag } from '../dissectors/spec/reply.js';

/** Each status flag in plain words, most severe first. `isFault` marks those that stop the printer. */
export const STATUS_WORDS: readonly { flag: StatusFlag; words: string; isFault: boolean }[] = [
  { flag: 'paperOut', words: 'paper out', isFault: true },
  { flag: 'coverOpen', words: 'cover open', isFault: true },
  { flag: 'cutterError', words: 'cutter error', isFault: true },
  { flag: 'unrecoverableError', words: 'unrecoverable error', isFault: true },
  { flag: 'recoverableError', words: 'recoverable error', isFault: true },
  { flag: 'autoRecoverableError', words: 'error that clears by itself', isFault: true },
  { flag: 'error', words: 'error', isFault: true },
  { flag: 'offline', words: 'offline', isFault: true },
  { flag: 'waitingForRecovery', words: 'waiting for recovery', isFault: true },
  { flag: 'paperNearEnd', words: 'paper nearly out', isFault: false },
  { flag: 'paperNotTorn', words: 'paper not torn off', isFault: false },
  { flag: 'feedButton', words: 'feed button pressed', isFault: false },
  { flag: 'drawerPin3High', words: 'drawer sensor high', isFault: false },
];
