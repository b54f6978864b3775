// Asks a printer who it is and what state it is in, and puts the answers together.
import { hex, listed } from '../../common/format.js';
import type { Diagnosis } from '../../decoder/findings.js';
import { bytesOf } from '../../decoder/items.js';
import { newFaults } from '../../decoder/replies/faults.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Identity, Status } from '../../dissectors/spec/reply.js';
import { STATUS_WORDS } from '../status-words.js';
import { Exchange } from './exchange.js';
import { type Features, featuresOf, identityOf, suggest, type Suggestion } from './identity.js';
import { type Interview, type NotAsked, scriptFor } from './interview.js';
import type { ProbeLink } from './link.js';
import { MODEL_ID, MORE_STATUS, PRINTER_STATUS } from './requests.js';
import { statusOf, surplusOf } from './signs.js';
import { CANNOT_REPLY, explainSilence, type Silence } from './silence.js';

/** Seconds to listen before the first request and after each reply: at first, and once replies have come twice. */
const [SHORT_PAUSE, LONG_PAUSE] = [0.03, 0.25];

export interface ProbeOptions {
  /** The printer's profile if the user has named one, or else the union. */
  readonly profile: Profile;
  /** Those that can be suggested. */
  readonly profiles: readonly Profile[];
  /** How long each reply may take, in seconds. */
  readonly timeout: number;
}

export interface ProbeResult {
  /** `fault`: it cannot print now. `unknown`: it told nothing, and `silence` says why. */
  readonly state: 'ready' | 'fault' | 'unknown';
  readonly status: Status;
  readonly faults: readonly Pick<Diagnosis, 'severity' | 'message' | 'hint'>[];
  readonly identity: Identity;
  readonly features: Features;
  /** Its other answers, such as its fonts and its model ID, by their names. */
  readonly details: Readonly<Record<string, string>>;
  readonly suggestion?: Suggestion;
  /** What was left unasked or unanswered, and why. */
  readonly notes: readonly string[];
  readonly silence?: Silence;
}

export const silentResult = (silence: Silence): ProbeResult => ({
  state: 'unknown',
  status: {},
  faults: [],
  identity: {},
  features: {},
  details: {},
  notes: [],
  silence,
});

const NOT_ASKED: Record<NotAsked, string> = {
  offline:
    'It was not asked for its name, because an offline printer keeps such a request and answers it later, to whichever host is there. Probe again once it is online.',
  stopped: 'It was not asked for its name, because it has sent XOFF. Probe again once it is ready.',
  'line-mode':
    'It was not asked for its name, because a Line Mode model without that request would feed a line. With --profile star-line it is asked.',
};

/** The decoder's hints for these are to send requests that a probe has sent already. */
const OWN_HINTS: Partial<Record<string, string>> = {
  error: 'It does not say which. Look at its error light, and switch it off and on.',
  offline: 'It gives no cause. Check its cover, its paper and its feed button, and probe again.',
};

function notesOf(exchange: Exchange, { notAsked }: Interview): string[] {
  const unanswered = [...exchange.asked.keys()].filter((request) => !exchange.answerTo(request));
  const notes = notAsked ? [NOT_ASKED[notAsked]] : [];
  if (exchange.link.isClosed && unanswered.length > 0)
    return [...notes, 'It closed the link before it had answered everything.'];
  const lacking = MORE_STATUS.filter((request) => !exchange.answerTo(request)).map(({ name }) => name);
  if (exchange.answerTo(PRINTER_STATUS) && lacking.length > 0)
    notes.push(`Its state is known only in part: there is no answer to ${listed(lacking, 'or')}.`);
  if (unanswered.includes(MODEL_ID))
    notes.push(
      'It tells its status but not its identity: GS I 1 got no reply. Many small printers lack GS I, and would print the requests for a name as letters, so those were not sent. If this model has GS I, it is held up by a job or a fault, deselected by ESC =, or waiting for the rest of a command: switch it off and on.',
    );
  return notes;
}

function resultOf(exchange: Exchange, interview: Interview, options: ProbeOptions): ProbeResult {
  if (interview.status.length === 0) return silentResult(explainSilence(exchange));
  const status = statusOf(interview.status);
  const others = exchange.answers.filter(
    ({ reply }) => !reply.status && !reply.identity && reply.text !== '',
  );
  return {
    state: STATUS_WORDS.some(({ flag, isFault }) => isFault && status[flag]) ? 'fault' : 'ready',
    status,
    faults: newFaults({}, status).map(({ severity, message, hint, subject }) => ({
      severity,
      message,
      hint: OWN_HINTS[subject] ?? hint,
    })),
    identity: identityOf(exchange.answers),
    features: featuresOf(exchange),
    details: Object.fromEntries(others.map(({ name, reply }) => [name, reply.text ?? reply.summary])),
    suggestion: suggest(exchange, options.profile, options.profiles),
    notes: notesOf(exchange, interview),
  };
}

/** Refuses a profile that has no request at once. The function that it returns does the asking. */
export function prober(options: ProbeOptions): (link: ProbeLink) => Promise<ProbeResult> {
  const script = scriptFor(options.profile);
  async function round(link: ProbeLink, pause: number) {
    const exchange = new Exchange(link, options.profile, { timeout: options.timeout, pause });
    // What is left over from an earlier host must not pass for an answer.
    await exchange.listen(pause);
    const result = resultOf(exchange, await script(exchange, options.profiles), options);
    return { exchange, result };
  }
  return async (link) => {
    if (link.kind === 'one-way') return silentResult(CANNOT_REPLY);
    const first = await round(link, SHORT_PAUSE);
    const surplus = surplusOf(first.exchange).flatMap((item) => [...bytesOf(item)]);
    if (first.result.silence || surplus.length === 0) return first.result;
    // With a reply too many, any of them may have been paired with the wrong request.
    await first.exchange.drain();
    const { result } = await round(link, LONG_PAUSE);
    const note = `It also sent bytes that answer no request (${hex(surplus, 12)}), so it was asked again more slowly. A till may take such bytes for a status.`;
    const kept = result.silence ? first.result : result;
    return { ...kept, notes: [...kept.notes, note] };
  };
}
