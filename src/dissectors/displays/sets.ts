// The command sets of any printer whose ESC = has selected a customer display.
import { startsWith } from '../../common/bytes.js';
import type { Command } from '../spec/command.js';
import { DISPLAY_SETS } from '../spec/display.js';
import { dialect, type Dialect } from '../spec/profile.js';
import { CD5220, scrollWindow } from './cd5220.js';
import { COMMON } from './common.js';
import { AURES, EPSON_STYLE } from './epson-style.js';

const US = 0x1f;

export const ANY_DISPLAY = dialect('customer displays', [...COMMON, ...EPSON_STYLE, ...AURES, ...CD5220]);
export const CD5220_DISPLAY = dialect('CD5220 displays', [...COMMON, ...CD5220, scrollWindow]);

const only = (each: Dialect, test: (command: Command) => boolean): Dialect => ({
  ...each,
  commands: each.commands.filter(test),
});

/** The printer's commands come last, so that a receipt that is sent by mistake is still framed as one. */
function displayAlone(printer: readonly Dialect[]): Dialect[] {
  const obeyed = printer[0]?.commands.filter(({ whileDeselected }) => whileDeselected) ?? [];
  const isLeftToPrinter = (command: Command) =>
    obeyed.some(({ opcode }) => startsWith(command.opcode, opcode));
  const display = only(ANY_DISPLAY, (command) => !isLeftToPrinter(command));
  const bare = display.commands.filter(({ fields }) => fields.length === 0);
  const isHidden = (command: Command) =>
    !command.realtime &&
    (command.opcode[0] === US || bare.some(({ opcode }) => startsWith(command.opcode, opcode)));
  return [
    display,
    dialect(CD5220_DISPLAY.vendor, [scrollWindow]),
    ...printer.map((each) => only(each, (command) => !isHidden(command))),
  ];
}

/** The printer's framing, with those of the display's commands that a printer passes over. */
function printerAndDisplay([first, ...others]: readonly Dialect[]): Dialect[] {
  if (!first) return [];
  const added = ANY_DISPLAY.commands.filter(
    ({ opcode }) =>
      (opcode[0] === US || opcode.length === 1) &&
      !first.commands.some((own) => startsWith(own.opcode, opcode)),
  );
  return [{ ...first, commands: [...first.commands, ...added] }, ...others];
}

export function displaySetOf(name: string, printer: readonly Dialect[]): Dialect[] | undefined {
  if (name === DISPLAY_SETS.alone) return displayAlone(printer);
  return name === DISPLAY_SETS.withPrinter ? printerAndDisplay(printer) : undefined;
}
