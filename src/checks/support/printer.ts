// What several rules ask about a profile or a command.
import type { Severity } from '../../decoder/findings.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { isAnyPrinter, type Profile } from '../../dissectors/spec/profile.js';

/** For a fault that rests on the model's habits, which are a guess until the printer is named. */
export const errorIfNamed = (profile: Profile): Severity => (isAnyPrinter(profile) ? 'warning' : 'error');

/** Whether it puts a picture or a symbol on the paper. */
export const printsBlock = ({ actionType }: ParsedCommand): boolean =>
  actionType === 'image' ||
  actionType === 'printImage' ||
  actionType === 'graphicRow' ||
  actionType === 'barcode' ||
  actionType === 'symbol' ||
  actionType === 'printSymbol';
