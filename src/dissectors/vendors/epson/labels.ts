// Labels, and paper with black marks.
import { quote } from '../../../common/format.js';
import { textLike, withKeyword } from '../../commands/text-forms.js';
import { family, orDigits } from '../../spec/declare.js';
import { blockReply } from '../../spec/reply.js';
import { functionsOf, undecoded } from './family.js';
import { block, undecodedBlock } from './replies.js';
import { setup } from './setup.js';

const label = functionsOf('FS ( L', 'Label paper', 'mechanism');

const PAPERS = { 48: 'plain roll', 49: 'labels', 50: 'labels with black marks', 51: 'roll with black marks' };
const MEASURES = { names: { 64: 'as set, in 0.1 mm', 80: 'in effect, in dots' } };
const FEEDS = { 48: 'unless it is there', 49: 'to the next if it is there' };
const PLACES = ['at the peeler', 'at the cutter', 'at the print start'];

const position = blockReply('Label position', [0x37, 0x38], {
  usual: 'D@',
  explain: (text) =>
    text.length === 2
      ? PLACES.filter((_, bit) => text.charCodeAt(0) & (1 << bit)).join(', ') || 'between positions'
      : quote(text),
});

export const LABELS = [
  label.other,
  label
    .open(33, 'set the layout')
    .allow({ p: '8-26' })
    .u8('sm', 'paper', { names: PAPERS })
    .data(
      'measures',
      'rest',
      textLike(
        [/^(?:(?:-?\d+)?;){6}$/, 'six numbers, each optional and each followed by ";"'],
        '400;0;15;;;540;',
      ),
    ),
  label.open(34, 'ask for the layout').u8('n', 'which', MEASURES).replies(block('Paper layout', 0x4b)),
  label.open(48, 'ask for the position').fixed('m', 48).replies(position),
  label.open(65, 'feed to the peeler').u8('m', 'which', { names: FEEDS }),
  label.open(66, 'feed to the cutter').u8('m', 'which', { names: FEEDS }),
  label.open(67, 'feed to the print start').u8('m', 'which', { names: { ...FEEDS, 50: 'of this label' } }),
  label
    .open(80, 'set the tolerance')
    .allow({ p: '2-3' })
    .data('tenths of a millimetre', 'rest', textLike([/^\d+$/, 'a number'], '0', '15')),
  family('mechanism')('GS ( F', 'Black mark offset')
    .length()
    .u8('a', 'position', { names: { 1: 'print start', 2: 'cut' } })
    .u8('m', 'direction', { names: orDigits('forwards', 'backwards') })
    .u16('n', 'distance', { unit: 'steps' }),
];

/** Only label models act on these, but they are functions of GS ( E, which every model has. */
export const LAYOUT_SETUP = [
  withKeyword(setup.open(48, 'delete the paper layout'), 'CLR').is({ persists: true }),
  setup
    .open(49, 'set the paper layout')
    .is({
      writesNv: true,
      remark: 'The origin is 48 for none, 49 for a black mark or 64 for a label. The measures are in 0.1 mm.',
    })
    .allow({ p: '9-36' })
    .data(
      'origin and measures',
      'rest',
      textLike(
        [
          /^(?:48|49|64)?;(?:\d*;){7}$/,
          '48, 49 or 64 and seven numbers, each optional and each followed by ";"',
        ],
        '48;;;;;;;;',
      ),
    ),
  setup
    .open(50, 'ask for the paper layout')
    .u8('n', 'which', MEASURES)
    .replies(undecodedBlock('Paper layout')),
  undecoded(setup.open(51, 'set the label control')).is({ persists: true }),
  undecoded(setup.open(52, 'ask for the label control')).replies(undecodedBlock('Label control')),
];
