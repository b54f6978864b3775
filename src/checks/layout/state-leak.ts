import { listed, quote } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import type { CommandItem, TextItem } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { decodeText } from '../../dissectors/text/decode.js';
import { onwardFrom, SPACE } from '../support/bytes.js';
import { settingsAfter } from '../support/printer.js';

const rule = 'state-leak';
const MOST_PIECES = 64;

const STYLES = [
  ['widthScale', ({ widthScale }) => `width x${widthScale}`],
  ['heightScale', ({ heightScale }) => `height x${heightScale}`],
  ['font', ({ font }) => `font ${'ABCDE'[font] ?? font}`],
  ['bold', () => 'bold'],
  ['doubleStrike', () => 'double strike'],
  ['underline', () => 'underline'],
  ['italic', () => 'italics'],
  ['reverse', () => 'white on black'],
  ['rotation', () => 'rotation'],
  ['upsideDown', () => 'upside-down printing'],
  ['align', ({ align }) => `${align} alignment`],
] as const satisfies readonly (readonly [keyof Settings, (settings: Settings) => string])[];

/** A till may choose these once for all of its receipts. The others are for a line or two. */
const STANDING = new Set<keyof Settings>(['font', 'doubleStrike', 'rotation', 'upsideDown', 'align']);

/** How a job opens. */
interface Opening {
  readonly bytes: Uint8Array;
  readonly profile: Profile;
  readonly settings: Settings;
}

/** The first few texts of a job, each with the settings that it prints in. */
function* textsOf({ bytes, profile, settings: first }: Opening): Generator<[Uint8Array, Settings], void> {
  let [settings, pieces] = [first, 0];
  for (const { at, length, parsed } of trialParse(bytes, profile, settings)) {
    if (++pieces > MOST_PIECES || parsed?.actionType === 'cut') return;
    const text = bytes.subarray(at, at + Math.min(length, 80));
    if (parsed) settings = settingsAfter(parsed, settings, profile);
    else if (text.some((byte) => byte !== SPACE)) yield [text, settings];
  }
}

function watch(context: CheckContext): Hooks {
  let previous: (Opening & { offset: number }) | undefined;
  /** The styles that text has been without since a job last began with a reset. */
  const seenPlain = new Set<keyof Settings>();
  context.keeps(() => [previous?.bytes]);
  const isUnmeant = (key: keyof Settings) => !STANDING.has(key) || seenPlain.has(key);

  function examine(item: CommandItem | TextItem, job: Opening, before: Opening) {
    const { powerOn } = item.profile;
    const inForce = STYLES.filter(([key]) => item.settings[key] !== powerOn[key]);
    if (inForce.some(([key]) => !isUnmeant(key))) {
      for (const [, settings] of textsOf(before))
        for (const [key] of STYLES) if (settings[key] === powerOn[key]) seenPlain.add(key);
    }
    if (!inForce.some(([key]) => isUnmeant(key))) return;
    // What the job sets for itself comes out the same on a fresh printer.
    const [first] = textsOf(job);
    const [fresh] = textsOf({ ...job, settings: powerOn });
    if (!first || !fresh) return;
    const [text, inherited] = first;
    const leaks = inForce.filter(([key]) => isUnmeant(key) && inherited[key] !== fresh[1][key]);
    if (leaks.length === 0) return;
    context.report(item, {
      rule,
      subject: leaks[0]?.[0] ?? '',
      // A coupon after a partial cut is often meant to stay centred.
      severity: leaks.some(([key]) => key !== 'align') ? 'warning' : 'note',
      message: `Job ${item.job} inherits ${listed(leaks.map(([, name]) => name(inherited)))} from the job before, so ${quote(decodeText(text, inherited).trim(), 24)} prints that way. A cut resets nothing.`,
      hint: 'Begin every job with ESC @ (1b 40).',
    });
  }

  return {
    begin(item) {
      const { profile, settings } =
        item.kind === 'unknown' ? { profile: context.profile, settings: context.profile.powerOn } : item;
      const job = { bytes: onwardFrom(item, context), profile, settings, offset: item.offset };
      if (item.kind === 'command' && item.parsed.actionType === 'reset') {
        if (seenPlain.size > 0) seenPlain.clear();
      } else if (previous && item.kind !== 'unknown') {
        examine(item, job, { ...previous, bytes: previous.bytes.subarray(0, item.offset - previous.offset) });
      }
      previous = job;
    },
  };
}

export const stateLeak: Check = {
  rule: {
    name: rule,
    severity: 'warning',
    finds: 'A job that inherits a size or style from the one before',
    details:
      'The first receipt is right and the second is huge, bold or upside down. Settings outlast a cut and a closed connection, and the job neither resets the printer nor sets them itself. A font or orientation that the jobs before had from their first lines on is taken as meant. Inherited alignment alone is a note.',
    example: '> 61 0a 1d 21 11 41 0a 1d 56 42 00 62 0a',
  },
  watch,
};
