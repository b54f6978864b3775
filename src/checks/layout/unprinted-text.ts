import { quote } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import { bytesOf, type CommandItem, endOf } from '../../decoder/items.js';
import { decodeText } from '../../dissectors/text/decode.js';
import { isAnyPrinter } from '../support/printer.js';
import { lineOf, type Mark } from './line.js';

const rule = 'unprinted-text';
const SHOWN = 40;

function nameOf(item: Mark): string {
  if (item.kind === 'command') return item.parsed.command.family === 'image' ? 'The image' : 'The barcode';
  const text = decodeText(bytesOf(item), item.settings).trim();
  return quote(text.length > SHOWN ? `…${text.slice(-SHOWN)}` : text, SHOWN + 1);
}

function watch(context: CheckContext): Hooks {
  const line = lineOf(context);
  /** What follows a command of unknown length is more likely its data than text. */
  let unframedAt = -1;

  function lose(how: string, outcome: string, before: string) {
    const item = line.waiting;
    line.waiting = undefined;
    if (!item || item.offset === unframedAt) return;
    const { pageMode } = item.settings;
    const endsInReturn = !pageMode && line.returnedAt > item.offset;
    context.report(item, {
      rule,
      subject: `${pageMode ? 'page' : 'line'} ${before}`,
      // Some printers do print on CR.
      severity: endsInReturn && isAnyPrinter(item.profile) ? 'note' : 'warning',
      message: `${nameOf(item)} is still in the ${pageMode ? 'page' : 'line'} buffer when ${how}${endsInReturn ? ', on a printer that ignores CR' : ''}. ${outcome}`,
      hint: `Send ${pageMode ? 'FF (0c) to print the page' : 'LF (0a) to print the line'} ${before}.`,
    });
  }

  function wipe({ parsed: { command }, offset }: CommandItem) {
    if (line.waiting)
      lose(
        `${command.mnemonic} at offset ${offset} clears it`,
        'It is never printed.',
        `before ${command.mnemonic}`,
      );
  }

  return line.watchedWith({
    command: ({ openEnded }) => (openEnded ? (item) => void (unframedAt = endOf(item)) : undefined),
    actions: {
      page: (item, { step }) => (step === 'leave' ? wipe(item) : line.forget()),
      reset: wipe,
    },
    end: () =>
      lose(
        'the data ends',
        'The printer holds it, and prints it with the next job or loses it to that job’s ESC @.',
        'at the end',
      ),
  });
}

export const unprintedText: Check = {
  rule: {
    name: rule,
    severity: 'warning',
    finds: 'Text that is left in the buffer at the end, or wiped by a reset',
    details:
      'The last line is missing, or turns up on the next receipt. A printer prints a line only when LF or another feed ends it, and a page only on FF or ESC FF. Spaces alone are not reported.',
    example: '> 54 6f 74 61 6c 1b 40',
  },
  watch,
};
