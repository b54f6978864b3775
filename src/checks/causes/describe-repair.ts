// Puts a repair into words: what went wrong, what the printer does, and the bytes that were tried in its place.
import { capitalised, grouped, hex, listed, plural, quote } from '../../common/format.js';
import { titleOf } from '../../decoder/describe/command.js';
import { printableOf } from '../../decoder/leftover.js';
import { hasData } from '../../dissectors/spec/command.js';
import { hasRole, type NumberField } from '../../dissectors/spec/fields.js';
import { decodeText } from '../../dissectors/text/decode.js';
import { headerLength, isPicture } from '../../repair/cost/job.js';
import type { Repair } from '../../repair/search.js';
import { startOf, type Suspect } from '../../repair/slips/candidate.js';
import { SLIPS } from '../../repair/slips/slips.js';
import type { RuleDiagnosis } from '../check.js';
import { nameSwallowed } from './swallowed-bytes.js';

/** A repair that gains this many bits is beyond doubt. */
export const CERTAIN = 10;
const SHOWN_BYTES = 24;

/** Whether the rest of a command gives the field's value. */
const isImplied = (field: NumberField): boolean =>
  hasRole(field, 'length', 'count', 'sizeInBytes', 'sizeInDots', 'fixed', 'function');

/** The meant header, and the bytes that were sent for it. */
function headers({ costs: { bytes } }: Suspect, { candidate, meant }: Repair): [Uint8Array, Uint8Array] {
  const length = headerLength(meant);
  const header = startOf(bytes, candidate, length).subarray(0, length);
  return [header, bytes.subarray(0, length + candidate.replaces - candidate.head.length)];
}

function whatHappened(suspect: Suspect, repair: Repair): string {
  const { candidate, meant, end } = repair;
  const { slip, fields = [], tail, conversion } = candidate;
  const title = titleOf(meant);
  const sent = suspect.parsed;
  const [header, sentHeader] = headers(suspect, repair);
  if (conversion) {
    const added = end - meant.length;
    const isShort = !hasData(meant.command) && !conversion.isLossy;
    const effect = isShort
      ? `In ${title}, ${hex(header)} arrives as ${hex(sentHeader)}`
      : `That adds ${plural(added, 'byte')} to ${title}`;
    return `${conversion.what}. ${effect}.`;
  }
  if (slip === SLIPS.terminator) return `${title} has no NUL after its data.`;
  if (slip === SLIPS.piece)
    return `${title} is about ${plural(tail?.length ?? (sent?.frame.wants ?? end) - end, 'byte')} short of the size that it declares.`;
  if (candidate.unsent) {
    const names = fields.map(({ name, label }) => (fields.length > 1 ? name : `${name} (its ${label})`));
    return `${title} is sent without ${listed(names)}.`;
  }
  const labels = listed([
    ...new Set(fields.map(({ name, label, role }) => (role ? label : `value of ${name}`))),
  ]);
  const why = slip.what
    ?.replace(/^It /, `${labels.includes(' and ') ? 'Each of the' : 'The'} ${labels} `)
    .replace(/^Its bytes/, `The bytes of the ${labels}`);
  const declared = sent && (sent.frame.complete ? sent.length : sent.frame.wants) - sentHeader.length;
  const isSized =
    hasData(meant.command) &&
    header.length === sentHeader.length &&
    (fields.length > 0 || slip === SLIPS.otherLength);
  const opening =
    isSized &&
    declared !== undefined &&
    declared !== end - header.length &&
    sent?.command.name === meant.command.name
      ? `${title} declares ${plural(Math.max(0, declared), 'byte')} of data, but ${grouped(end - header.length)} ${end - header.length === 1 ? 'is' : 'are'} sent.`
      : `${title} is sent as ${hex(sentHeader, SHOWN_BYTES)}.`;
  return why ? `${opening} ${why}.` : opening;
}

function whatThePrinterDoes({ costs, parsed }: Suspect, { meant, end }: Repair): string {
  const { bytes, state } = costs;
  const taken = parsed?.length ?? 0;
  if (parsed && end < taken) {
    const place = hasData(parsed.command) || parsed.frame.data.length > 0 ? 'as more data' : 'as parameters';
    return `The printer takes ${nameSwallowed(costs, end, taken)} ${place}, and that is lost.`;
  }
  if (parsed && !parsed.frame.complete) return 'The printer waits for the rest.';
  if (end === taken)
    return `The printer drops the command, or ${isPicture(meant) ? 'prints the picture skewed' : 'takes wrong values'}.`;
  if (isPicture(meant)) return 'The picture is skewed, cut short or missing, and the rest prints as garbage.';
  const text = decodeText(printableOf(bytes.subarray(taken, Math.min(end, taken + 32))), state.settings);
  const outcome = hasData(meant.command)
    ? 'The symbol is incomplete or missing'
    : 'The command does not have its effect';
  return text.trim() ? `${outcome}, and the printer prints ${quote(text, 24)}.` : `${outcome}.`;
}

function whatToChange(suspect: Suspect, repair: Repair): string {
  const { candidate, meant } = repair;
  const { slip, fields = [], conversion, unsent } = candidate;
  if (conversion) return '';
  if (slip === SLIPS.terminator)
    return `End the data with 00, after its ${plural(meant.frame.data.length, 'byte')}.`;
  if (slip === SLIPS.piece)
    return `Send all of the data, or declare only what is sent.${candidate.tail ? ' Filling it up with white saves the rest of the job, but does not bring the lost dots back.' : ''}`;
  if (slip === SLIPS.poll) return '';
  if (candidate.isUnmendable)
    return slip === SLIPS.overflowed
      ? 'Send less in one command.'
      : 'Make the header agree with the data. Each row of a picture is padded to whole bytes.';
  const [header, sentHeader] = headers(suspect, repair);
  const values = meant.frame.spans
    .filter(({ field }) => fields.some(({ name }) => name === field.name))
    .map(({ field: { name }, at, length, value }) => {
      const names = length === 2 ? `${name}L ${name}H` : name;
      return `${names} = ${hex(header.subarray(at, at + length))} (${grouped(value)})`;
    });
  const isGuess = unsent && !fields.every((field) => isImplied(field) || hasRole(field, 'timing'));
  const change = `${hex(header, SHOWN_BYTES)} in place of ${hex(sentHeader, SHOWN_BYTES)}`;
  const [stillBad] = meant.violations;
  const caveat = stillBad ? ` Its ${stillBad.span.field.label} is wrong as well.` : '';
  const command = meant.command.mnemonic === suspect.parsed?.command.mnemonic ? [] : [meant.command.mnemonic];
  const what = [...command, listed(values)].filter(Boolean).join(' with ');
  return `Send ${what ? `${what}: ` : ''}${change}.${caveat}${isGuess ? ' The missing value is a guess.' : ''}`;
}

export function describeRepair(suspect: Suspect, repair: Repair): RuleDiagnosis & { rule: string } {
  const { candidate, meant, gain } = repair;
  const { slip, fields = [] } = candidate;
  const { parsed } = suspect;
  const isFaulty = parsed && (!parsed.frame.complete || parsed.frame.violations.length > 0);
  const isOfLength =
    hasData(meant.command) &&
    fields.some((field) => hasRole(field, 'length', 'count', 'sizeInBytes', 'sizeInDots'));
  const rule =
    (slip.rule === 'range' || slip === SLIPS.highByte) && isOfLength ? 'length-mismatch' : slip.rule;
  const span = meant.frame.spans.find(({ field }) => field.name === fields[0]?.name);
  const eatsCommand =
    repair.end < (parsed?.length ?? 0) && suspect.costs.commonCommandAt(repair.end) !== undefined;
  const isMadeUp =
    slip === SLIPS.piece || slip === SLIPS.otherLength || (candidate.unsent && !fields.every(isImplied));
  const isVague = slip === SLIPS.otherLength && isPicture(meant);
  return {
    rule,
    ...(rule === 'range' && span && { at: span.at, length: Math.max(1, candidate.replaces - span.at) }),
    subject: candidate.conversion ? 'binary data' : `${meant.command.mnemonic} ${slip.what ?? ''}`,
    severity: isFaulty === true || eatsCommand || (gain >= CERTAIN && !isVague) ? 'error' : 'warning',
    message: `${whatHappened(suspect, repair)} ${whatThePrinterDoes(suspect, repair)}`,
    doubt: isMadeUp ? 'guess' : undefined,
    hint: capitalised(`${whatToChange(suspect, repair)} ${slip.advice ?? ''}`.trim()),
  };
}
