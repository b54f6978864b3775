// Who a printer says it is, and the profile that this points to.
import { quote } from '../../common/format.js';
import type { ReplyItem } from '../../decoder/items.js';
import { isUnion, union } from '../../dissectors/profiles.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Identity } from '../../dissectors/spec/reply.js';
import { type Choice, Clues } from '../auto/clues.js';
import { nameOfPrinter } from '../info/describe.js';
import { type Exchange, STREAM } from './exchange.js';
import { TYPE_ID } from './requests.js';
import { isLineMode } from './signs.js';

export interface Features {
  readonly cutter?: boolean;
  /** It has Chinese, Japanese or Korean characters. */
  readonly twoByte?: boolean;
}

export interface Suggestion extends Choice {
  /**
   * `named`: the printer gave a name that the profile covers. `likely`: its answers fit the profile and few others.
   * `unknown`: nothing points to a profile, and this one is only a start.
   */
  readonly certainty: 'named' | 'likely' | 'unknown';
}

/** The first answer to each question stands. An empty one is no answer. */
export function identityOf(answers: readonly ReplyItem[]): Identity {
  const told = (key: keyof Identity) =>
    answers.map(({ reply }) => reply.identity?.[key]?.trim()).find(Boolean);
  return {
    maker: told('maker'),
    model: told('model'),
    firmware: told('firmware'),
    serialNumber: told('serialNumber'),
  };
}

export function featuresOf(exchange: Exchange): Features {
  const [part] = exchange.answerTo(TYPE_ID)?.reply.parts ?? [];
  const has = (label: string) => {
    const bit = part?.bits?.find((each) => each.label === label);
    return bit && (Number(part?.value) & bit.mask) !== 0;
  };
  return { cutter: has('cutter'), twoByte: has('two-byte characters') };
}

/** `given` is the profile that the user named, or the union. */
export function suggest(exchange: Exchange, given: Profile, profiles: readonly Profile[]): Suggestion {
  const { profile: read, answers } = exchange;
  // A Star that answers in ESC/POS has the name of a model whose profile is for Star's own language.
  const candidates = profiles.filter(({ languages }) => !languages === !read.languages);
  const clues = new Clues({ ...STREAM });
  for (const answer of answers) clues.addReply(answer);
  const named = clues.choose(candidates);
  if (named)
    return { ...(clues.betterThan(given, candidates) ?? { ...named, profile: given }), certainty: 'named' };
  const { maker, model } = identityOf(answers);
  const name = nameOfPrinter({ maker, model });
  const lack = name ? `no profile is known for ${quote(name, 60)}` : 'the printer gave no name';
  const guess = (certainty: Suggestion['certainty'], profile: Profile, more: string) => ({
    profile,
    certainty,
    reason: `${lack}, ${more}`,
  });
  if (read.emulation && !given.emulation)
    return guess('likely', read, "but it answers a request that only HP's have");
  if (!isUnion(given) && read === given)
    return guess('unknown', given, 'and nothing that it said speaks against this one');
  if (isLineMode(exchange)) return guess('likely', read, 'but it answers as Star Line Mode does');
  return read.languages
    ? guess('unknown', read, 'and it answers as a Star does, so star-prnt and star-graphic may fit as well')
    : guess('unknown', union, 'and this one takes the ESC/POS of every vendor');
}
