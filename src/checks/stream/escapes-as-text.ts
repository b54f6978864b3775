import { hex, latin1, quote } from '../../common/format.js';
import { bytesOf, endOf, type TextItem } from '../../decoder/items.js';
import type { Check, CheckContext, Hooks } from '../check.js';
import { findEscape } from './escapes.js';

function watch(context: CheckContext): Hooks {
  function text(item: TextItem) {
    const escape = findEscape(item.buffer, item.start, item.start + item.length);
    if (!escape) return;
    const { at, length, name, code } = escape;
    const finding = context.report(item, {
      severity: 'error',
      subject: 'escapes',
      message: `Control codes were sent as the characters that spell them, so the printer obeys none of them and prints ${quote(latin1(bytesOf(item).subarray(at, at + 33)), 32)}.`,
      hint: `Send ${name} as the one byte ${hex([code])}. Look for a string in the wrong kind of quotes, a doubled backslash, or a setting or message that is never decoded.`,
      at,
      length,
    });
    context.blame(finding, item.offset, endOf(item));
  }

  return { text };
}

export const escapesAsText: Check = {
  rule: {
    name: 'escapes-as-text',
    title: 'Instructions are printed as text and not carried out',
    severity: 'error',
    finds: 'Control codes that were sent as the characters which spell them',
    details:
      'The receipt shows \\x1B@, <ESC>a or Chr(27) and has no formatting. It knows the escapes of common languages and templates, and a job that was left in hex, decimal or base64.',
    example: '> 5c 78 31 42 40 48 69 0a',
  },
  level: 'encoding',
  watch,
};
