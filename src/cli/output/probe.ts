// What `probe` prints.
import type { Suggestion } from '../../analysis/probe/identity.js';
import type { ProbeResult } from '../../analysis/probe/index.js';
import { STATUS_WORDS } from '../../analysis/status-words.js';
import { capitalised, safeText } from '../../common/format.js';
import { paint } from './colours.js';
import { facts, paragraph } from './columns.js';

const LABEL_WIDTH = 16;
const LONGEST_TEXT = 80;

const OPENINGS: Record<Suggestion['certainty'], string> = {
  named: 'Use',
  likely: 'Try',
  unknown: 'Start with',
};

/** Not every printer can tell each of these. */
const ALL_CLEAR = [
  ['offline', 'online'],
  ['coverOpen', 'cover closed'],
  ['paperOut', 'paper present'],
] as const;

const cut = (text = '') => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
const yesOrNo = (has: boolean | undefined) => (has === undefined ? '' : has ? 'yes' : 'no');

function headlineOf({ state, status }: ProbeResult): string {
  const isReady = state === 'ready';
  const raised = STATUS_WORDS.filter(({ flag }) => status[flag]);
  const words = [
    ...ALL_CLEAR.flatMap(([flag, clear]) => (isReady && status[flag] === false ? clear : [])),
    // The general error adds nothing to a cause, which comes before it.
    ...raised.filter(({ flag }, index) => flag !== 'error' || index === 0).map((each) => each.words),
  ];
  const verdict = isReady
    ? paint.green.bold('The printer is ready')
    : paint.red.bold('The printer cannot print');
  return words.length > 0 ? `${verdict}: ${words.join(', ')}.` : `${verdict}.`;
}

export function blocksOfProbe(result: ProbeResult): string[][] {
  const { identity, features, details, faults, suggestion, notes, silence } = result;
  if (silence)
    return [paragraph(safeText(silence.message)), ...silence.hints.map((hint) => paragraph(hint, 2))];
  return [
    [headlineOf(result), ...faults.flatMap(({ message, hint }) => paragraph(`${message} ${hint}`, 2))],
    facts(LABEL_WIDTH, {
      Maker: cut(identity.maker),
      Model: cut(identity.model),
      Firmware: cut(identity.firmware),
      'Serial number': cut(identity.serialNumber),
      Cutter: yesOrNo(features.cutter),
      'Multi-byte': yesOrNo(features.twoByte),
      ...Object.fromEntries(Object.entries(details).map(([name, text]) => [capitalised(name), cut(text)])),
    }),
    ...notes.map((note) => paragraph(note)),
    suggestion
      ? paragraph(
          `${OPENINGS[suggestion.certainty]} --profile ${safeText(suggestion.profile.name)}: ${suggestion.reason}.`,
        )
      : [],
  ];
}

export const recordOfProbe = ({ suggestion, silence, ...rest }: ProbeResult) => ({
  kind: 'probe',
  ...rest,
  suggestion: suggestion ? { ...suggestion, profile: suggestion.profile.name } : null,
  silence: silence ?? null,
});
