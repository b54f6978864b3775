import type { Status } from '../dissectors/spec/reply.js';

/** The states that the emulated printer can be put in. Each has a flag, and a key in the UI. */
export const CONDITIONS = [
  { name: 'paperOut', flag: 'paper-out', label: 'paper out', key: 'O' },
  { name: 'coverOpen', flag: 'cover-open', label: 'cover open', key: 'C' },
  { name: 'cutterError', flag: 'cutter-error', label: 'cutter error', key: 'X' },
  { name: 'paperLow', flag: 'paper-low', label: 'paper low', key: 'L' },
  { name: 'drawerHigh', flag: 'drawer-high', label: 'drawer pin 3 high', key: 'D' },
] as const;

export type Condition = (typeof CONDITIONS)[number]['name'];

/** Whether the printer cannot print. */
export const isFaulty = (conditions: ReadonlySet<Condition>): boolean =>
  conditions.has('paperOut') || conditions.has('coverOpen') || conditions.has('cutterError');

export const statusOf = (conditions: ReadonlySet<Condition>, offline: boolean): Status => ({
  offline,
  paperOut: conditions.has('paperOut'),
  paperNearEnd: conditions.has('paperLow'),
  coverOpen: conditions.has('coverOpen'),
  cutterError: conditions.has('cutterError'),
  error: conditions.has('cutterError'),
  drawerPin3High: conditions.has('drawerHigh'),
});
