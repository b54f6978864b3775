// A title for each rule, for a reader who has never heard of ESC/POS.
import { RULES } from '../../analysis/rules.js';
import { STATUS_WORDS } from '../../analysis/status-words.js';
import type { Finding } from '../../decoder/findings.js';

const TITLES = new Map(
  Object.entries({
    range: 'An instruction has a value that the printer does not accept',
    'unknown-command': 'The printer was sent an instruction that it cannot know',
    'unsupported-command': 'This printer lacks an instruction that it was sent',
    ambiguous: 'Makes of printer read an instruction differently',
    truncated: 'The data stops in the middle of an instruction',
    'realtime-collision': 'Part of the data happens to spell an urgent instruction',
    'realtime-injected': 'A status check cut into the middle of other data',
    'capture-gap': 'The recording is incomplete',
    'not-decoded': 'Some data could not be read',
    'unanswered-request': 'The printer did not answer a question',
    'unexpected-reply': 'The printer sent an answer that nobody asked for',
    'flow-control': 'The computer kept sending after the printer asked it to wait',
    'code-page': 'Accents or symbols print as the wrong characters',
    'length-mismatch': 'An instruction gives the wrong length for its data',
    'swallowed-command': 'An incomplete instruction swallows the one after it',
    'image-black': 'A picture prints as a black box',
    'wrong-language': 'The data is meant for another kind of printer',
    'barcode-data': 'A barcode cannot hold the data that it was given',
    'line-noise': 'The data looks like noise, as from a cable set to the wrong speed',
    'kanji-mode': 'Text prints as Chinese or Japanese characters',
    'high-bytes-lost': 'Some data was replaced by question marks on the way',
    'cut-through-text': 'The paper is cut before the last lines have come out',
    'ignored-here': 'An instruction comes at a moment when the printer ignores it',
    'too-wide': 'A picture or barcode is wider than the paper',
    'utf8-text': 'Accented letters print as two or three odd characters',
    'escapes-as-text': 'Instructions are printed as text and not carried out',
    'image-stripes': 'A picture prints with white lines through it',
    'utf8-expanded': 'Instructions were converted like text on the way, which damaged them',
    'unprinted-text': 'Some text never reaches the paper',
    'state-leak': 'A receipt inherits its style from the one before',
    'newline-translated': 'Line endings were rewritten on the way, which damaged the data',
    'nothing-stored': 'The printer is told to print a picture or code that it does not have',
    'nv-wear': 'The printer’s permanent memory is being worn out',
  }),
);

export function titleOf({ rule, subject }: Finding): string {
  if (rule === 'printer-fault')
    return `The printer reported: ${STATUS_WORDS.find(({ flag }) => flag === subject)?.words ?? 'a fault'}`;
  return TITLES.get(rule) ?? RULES.find(({ name }) => name === rule)?.finds ?? rule;
}

const PLACES: readonly (readonly [rules: readonly string[], advice: string])[] = [
  [['printer-fault'], 'Look at the printer itself.'],
  [['capture-gap'], 'This is a fault of the recording, not of the printer or the software.'],
  [
    ['line-noise', 'flow-control', 'newline-translated'],
    'Look at the settings of the port that the printer is on.',
  ],
  [['unanswered-request', 'unexpected-reply'], 'Look at the printer and its connection.'],
  [['truncated'], 'Look at the software that prints, and at its connection to the printer.'],
];

/** Says where the cause of this finding usually lies. */
export const whereToLook = ({ rule }: Finding): string =>
  PLACES.find(([rules]) => rules.includes(rule))?.[1] ?? 'Look at the software or driver that prints.';
