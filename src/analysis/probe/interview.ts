// Asks in stages: first with bytes that every printer takes or drops, then as far as the answers show to be safe.
import { UserError } from '../../common/errors.js';
import { bytesOf, type ReplyItem } from '../../decoder/items.js';
import { builtIn } from '../../dissectors/models/makers.js';
import { isUnion } from '../../dissectors/profiles.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { suggestProfiles } from '../info/suggest-profiles.js';
import type { Exchange } from './exchange.js';
import { identityOf } from './identity.js';
import * as requests from './requests.js';
import { isAnsweredBy, type ProbeRequest } from './requests.js';
import {
  isBelievable,
  isEcho,
  isLineMode,
  isStopped,
  starStatusOf,
  statusOf,
  surplusOf,
  textHeard,
} from './signs.js';

/** How long ESC/POS has to answer before Star's request follows. A reply that comes later still counts. */
const HEAD_START = 0.5;

/** Why a printer that told its state was not asked for its name. */
export type NotAsked = 'offline' | 'stopped' | 'line-mode';

export interface Interview {
  /** The replies that tell the printer's state. None if nothing that came can be believed. */
  readonly status: readonly ReplyItem[];
  readonly notAsked?: NotAsked;
}

type Script = (exchange: Exchange, profiles: readonly Profile[]) => Promise<Interview>;

const NO_ANSWER: Interview = { status: [] };

/** A request that is not real-time would wait in the printer, and its reply would go to the next host. */
function reasonToStop(exchange: Exchange, status: readonly ReplyItem[]): NotAsked | undefined {
  if (statusOf(status).offline) return 'offline';
  return isStopped(exchange) ? 'stopped' : undefined;
}

async function askHpNames(exchange: Exchange): Promise<boolean> {
  if (!(await exchange.ask(requests.HP_LOGO_STATUS))) return false;
  if (!exchange.profile.emulation) exchange.profile = builtIn('hp-engage-one');
  await exchange.askInTurn(requests.HP_NAMES);
  return true;
}

/** Once the printer has given a name, its manual says how to read its replies and which requests it lacks. */
async function askNames(exchange: Exchange, profiles: readonly Profile[]): Promise<void> {
  for (const request of requests.NAMES) {
    if (!isAnsweredBy(exchange.profile, request)) continue;
    if (!(await exchange.ask(request))) return;
    const manuals = profiles.filter(({ partial, languages }) => !partial && !languages);
    const [name] = suggestProfiles(manuals, identityOf(exchange.answers), undefined);
    const named = manuals.find((each) => each.name === name);
    if (named && isUnion(exchange.profile) && isAnsweredBy(named, request)) exchange.profile = named;
  }
}

async function askIdentity(exchange: Exchange, profiles: readonly Profile[]): Promise<void> {
  const modelId =
    isAnsweredBy(exchange.profile, requests.MODEL_ID) && (await exchange.ask(requests.MODEL_ID));
  if (!modelId) return;
  // If this goes unanswered, no other reply of one byte could be told from its late one.
  const hasType = await exchange.ask(requests.TYPE_ID);
  const [id] = bytesOf(modelId);
  // A stray NUL passes for an ID.
  if (!hasType && id === 0) return;
  const mayBeHp =
    hasType && id === requests.HP_MODEL_ID && isAnsweredBy(exchange.profile, requests.HP_LOGO_STATUS);
  if (mayBeHp && (await askHpNames(exchange))) return;
  await askNames(exchange, profiles);
  if (hasType && !mayBeHp && !identityOf(exchange.answers).firmware) await exchange.ask(requests.VERSION_ID);
}

/** Goes on from a printer status that has been answered. */
const afterPrinterStatus: Script = async (exchange, profiles) => {
  await exchange.settle(requests.PRINTER_STATUS);
  await exchange.askInTurn(requests.MORE_STATUS);
  if (!isBelievable(exchange)) return NO_ANSWER;

  const notAsked = reasonToStop(exchange, exchange.answers);
  // A Star with a black mark error answers each EOT with what looks like a status, and DLE EOT 4 has two of them.
  if (!notAsked && surplusOf(exchange).length === 1) {
    const star = await tryStar(exchange, HEAD_START, () => false);
    if (star) return star;
  }
  if (!notAsked) await askIdentity(exchange, profiles);
  return { status: exchange.answers, notAsked };
};

/** Star's manual of Line Mode lacks the request for the name, which has a line feed in it. */
async function afterStarStatus(exchange: Exchange, block: ReplyItem): Promise<Interview> {
  const status = [block];

  const notAsked = reasonToStop(exchange, status) ?? (isLineMode(exchange) ? 'line-mode' : undefined);
  if (notAsked || !(await exchange.ask(requests.STAR_VERSION))) return { status, notAsked };
  // A model that prints no text comes to no harm if it lacks this one.
  const graphic = builtIn('star-graphic');
  if (suggestProfiles([graphic], identityOf(exchange.answers), undefined).length > 0)
    await exchange.ask(requests.STAR_SERIAL_NUMBER);
  return { status };
}

/** Asks for Star's status block, and waits for it or until `isOther`. */
async function tryStar(
  exchange: Exchange,
  seconds: number,
  isOther: () => unknown,
): Promise<Interview | undefined> {
  const { profile } = exchange;
  const star = profile.languages ? profile : builtIn('star-line');
  const block = () => {
    exchange.profile = star;
    const found = starStatusOf(exchange);
    if (!found) exchange.profile = profile;
    return found;
  };
  exchange.send(requests.STAR_STATUS);
  await exchange.listen(seconds, () => block() ?? isOther());
  const found = block();
  return found && afterStarStatus(exchange, found);
}

const askStar: Script = async (exchange) =>
  (await tryStar(exchange, exchange.timing.timeout, () => isEcho(exchange))) ?? NO_ANSWER;

const askEscPos: Script = async (exchange, profiles) => {
  const { timeout } = exchange.timing;
  const isAnswered = () => exchange.answerTo(requests.PRINTER_STATUS) !== undefined;
  const isNoPrinter = () => isEcho(exchange) || textHeard(exchange) !== undefined;
  const isSettled = () => isAnswered() || isNoPrinter();
  exchange.send(requests.PRINTER_STATUS);
  const mayBeStar = isUnion(exchange.profile);
  await exchange.listen(mayBeStar ? Math.min(HEAD_START, timeout) : timeout, isSettled);
  const star = mayBeStar && !isSettled() && (await tryStar(exchange, timeout, isSettled));
  if (star) return star;
  return isAnswered() ? afterPrinterStatus(exchange, profiles) : NO_ANSWER;
};

const askEach =
  (language: Record<'status' | 'identity', readonly ProbeRequest[]>): Script =>
  async (exchange) => {
    const isComplete = await exchange.askInTurn(language.status);
    if (!isBelievable(exchange)) return NO_ANSWER;
    // A message that came unasked may have been paired in place of the one that tells the state.
    const status = exchange.items.filter((item) => item.kind === 'reply');
    if (isComplete) await exchange.askInTurn(language.identity);
    return { status };
  };

/** How to ask a printer of this profile. Under the union, that is ESC/POS and then Star's languages. */
export function scriptFor(profile: Profile): Script {
  if (isAnsweredBy(profile, requests.PRINTER_STATUS)) return askEscPos;
  if (isAnsweredBy(profile, requests.STAR_STATUS)) return askStar;
  const language = requests.OTHER_LANGUAGES.find(({ status }) =>
    status.every((request) => isAnsweredBy(profile, request)),
  );
  if (language) return askEach(language);
  throw new UserError(
    `the profile ${profile.name} has no status request, so there is nothing to ask. Name another, or leave out --profile.`,
  );
}
