// What the bytes that came back show, beyond the replies that answer a request.
import { XOFF, XON } from '../../common/bytes.js';
import { latin1 } from '../../common/format.js';
import { bytesOf, type Item, type ReplyItem } from '../../decoder/items.js';
import { STATUS_FLAGS, type Status } from '../../dissectors/spec/reply.js';
import { statusBlock } from '../../dissectors/vendors/star/status-block.js';
import type { Exchange } from './exchange.js';

const isFlowControl = (item: Item) => item.length === 1 && [XON, XOFF].includes(bytesOf(item)[0] ?? 0);

/** Whether the printer's last word on flow control was to stop. */
export const isStopped = ({ items }: Exchange): boolean =>
  items.filter(isFlowControl).map(bytesOf).at(-1)?.[0] === XOFF;

export const hasOnlyFlowControl = (exchange: Exchange): boolean =>
  exchange.bytes('from-printer').every((byte) => byte === XON || byte === XOFF);

/** What answers no request, and is neither flow control nor an automatic status. */
export const surplusOf = ({ strays }: Exchange): Item[] =>
  strays.filter((item) => !isFlowControl(item) && !(item.kind === 'reply' && item.reply.status));

/** Whether what came is what was sent, as far as it goes. */
export function isEcho(exchange: Exchange): boolean {
  const heard = latin1(exchange.bytes('from-printer'));
  return heard.length >= 3 && latin1(exchange.bytes('to-printer')).startsWith(heard);
}

/** The first line of a greeting or a complaint in plain text. */
export function textHeard({ items }: Exchange): string | undefined {
  const unknown = items.filter(({ kind }) => kind === 'unknown').map((item) => latin1(bytesOf(item)));
  return /[ -~]{6,}/.exec(/^[\t\n\r -~]*/.exec(unknown.join(''))?.[0] ?? '')?.[0];
}

/** The decoder goes by a block's first byte. In a true one, bits 0, 4 and 7 are clear in every byte of flags. */
const isStarBlock = (item: Item): item is ReplyItem =>
  item.kind === 'reply' &&
  item.name === statusBlock.name &&
  item.reply.parts.slice(2, 7).every(({ value }) => (Number(value) & 0x91) === 0);

/** A Star may send its block unasked, so any will do, unless it is among bytes that no Star sends. */
export const starStatusOf = ({ items }: Exchange): ReplyItem | undefined =>
  items.some(({ kind }) => kind === 'unknown') ? undefined : items.findLast(isStarBlock);

/** Of Star's languages, only Line Mode takes the second byte of DLE EOT for a request of its own. */
export const isLineMode = ({ profile, answers }: Exchange): boolean =>
  profile.languages !== undefined && answers.some((answer) => answer.answers === 1);

/** One byte in sixteen passes for a status, so among bytes that are no reply it takes several. */
export function isBelievable(exchange: Exchange): boolean {
  const sizeOf = (items: readonly Item[]) => items.reduce((sum, { length }) => sum + length, 0);
  const surplus = surplusOf(exchange);
  const unfinished = exchange.bytes('from-printer').length - sizeOf(exchange.items);
  const garbage = unfinished + sizeOf(surplus.filter(({ kind }) => kind === 'unknown'));
  return exchange.answers.length > (garbage > 0 || surplus.length > 0 ? 1 + garbage : 0);
}

/** A flag is set if any of the replies says so. */
export function statusOf(replies: readonly ReplyItem[]): Status {
  const status: Status = {};
  for (const flag of STATUS_FLAGS) {
    const told = replies.flatMap(({ reply }) => reply.status?.[flag] ?? []);
    if (told.length > 0) status[flag] = told.includes(true);
  }
  return status;
}
