// What the printer needs to know about a kind of action.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { Action, ActionType } from '../dissectors/spec/actions.js';

/** The actions that put something on the paper, or try to. */
export const PRINTING = new Set<ActionType>([
  'image',
  'barcode',
  'symbol',
  'printSymbol',
  'printImage',
  'segments',
  'graphicRow',
  'testPage',
]);

export const showsOnPaper = ({ actionType }: ParsedCommand): boolean =>
  actionType !== undefined && (actionType === 'cut' || PRINTING.has(actionType));

/** The actions that may end a line, and with it the double width that lasts for one line. */
export const ENDS_WIDE_LINE = new Set<ActionType | undefined>(['feed', 'return', 'clear', 'page', 'cut']);

/** These change how the items after them are read or kept, so they are obeyed only as items of their own. */
export const NEVER_REPLAYED: readonly (ActionType | undefined)[] = ['defineMacro', 'runMacro', 'emulate'];

/** CODE39 ends at its stop character, and what follows is normal data. */
export function afterStopCharacter({ symbology, data }: Action<'barcode'>): Uint8Array | undefined {
  const stop = symbology === 'CODE39' ? data.indexOf(0x2a, 1) : -1;
  return stop < 0 ? undefined : data.subarray(stop + 1);
}
