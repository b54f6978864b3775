// Why a printer told nothing, as far as that can be told from this end.
import { hex, inSeconds, listed, quote } from '../../common/format.js';
import { isUnion } from '../../dissectors/profiles.js';
import type { Exchange } from './exchange.js';
import { hasOnlyFlowControl, isEcho, isStopped, textHeard } from './signs.js';

export interface Silence {
  readonly kind:
    'unreachable' | 'closed' | 'one-way' | 'held' | 'xoff' | 'silent' | 'echo' | 'not-a-printer' | 'garbage';
  /** What happened, in one line. */
  readonly message: string;
  /** What may be behind it and what to try, likeliest first. */
  readonly hints: readonly string[];
}

const OTHER_HOST =
  'Another host may be connected, and many printers serve one at a time. Stop the till or its print queue, and try again.';
const PORT = 'Check the address and the port. Most printers take raw jobs on port 9100.';
const LINE_SETTINGS =
  "The baud rate or the framing may be wrong. Read them from the printer's self-test page, and give --baud and --framing. No other rate is tried, because bytes at a wrong rate print as garbage.";
const NOT_READY = 'Check its paper, its cover and its error light, and try again.';
const UNFINISHED =
  'It may be waiting for the rest of an unfinished command, and take the request for data. Switch it off and on.';
const SHEET = 'A test sheet (--sheet) shows whether it prints.';
const ONE_WAY = `It may print and never reply, as some print servers and cheap printers do. ${SHEET}`;

const CAUSES = {
  network: [OTHER_HOST, ONE_WAY, UNFINISHED],
  serial: [
    'It may be switched off, or the cable may be the wrong kind or lack the wire for replies. Most printers need a null-modem cable.',
    LINE_SETTINGS,
    UNFINISHED,
  ],
  device: ['Another program, such as a print queue, may be reading its replies.', ONE_WAY, UNFINISHED],
};

export const CANNOT_REPLY: Silence = {
  kind: 'one-way',
  message: 'This device file can only be written to, so the printer cannot answer. Nothing was sent.',
  hints: ["Check that you may read the file, or use the printer's network or serial port.", SHEET],
};

const languageHint = ({ profile }: Exchange) =>
  isUnion(profile)
    ? 'It may speak another language. Panel and Phomemo printers are asked in theirs only with --profile csn-a2 or --profile phomemo, and a customer display answers nothing.'
    : `It may not speak the language of ${profile.name}. Without --profile, it is asked in ESC/POS and in Star's languages.`;

function explainBytes(exchange: Exchange): Silence {
  const isSerial = exchange.link.kind === 'serial';
  if (isEcho(exchange)) {
    const hint = isSerial
      ? 'Look for a loopback plug, a cable whose two data wires touch, or a modem or terminal on this port.'
      : PORT;
    return {
      kind: 'echo',
      message: 'The request came back unchanged, which no printer does.',
      hints: [hint],
    };
  }
  const text = textHeard(exchange);
  if (text !== undefined) {
    const what = text.startsWith('HTTP/')
      ? 'A web server answered'
      : "Plain text came back, which is no printer's status";
    const hint = isSerial ? 'Check which device is on this port.' : PORT;
    return { kind: 'not-a-printer', message: `${what}: ${quote(text, 60)}.`, hints: [hint] };
  }
  return {
    kind: 'garbage',
    message: `What came back is no reply to the request: ${hex(exchange.bytes('from-printer'), 12)}.`,
    hints: [isSerial ? LINE_SETTINGS : PORT, languageHint(exchange)],
  };
}

export function explainSilence(exchange: Exchange): Silence {
  const { link, asked, timing } = exchange;
  if (!hasOnlyFlowControl(exchange)) return explainBytes(exchange);
  if (link.isClosed)
    return link.kind === 'network'
      ? {
          kind: 'closed',
          message: 'The connection was accepted, and then closed with no reply.',
          hints: [OTHER_HOST, PORT],
        }
      : { kind: 'closed', message: 'The device went away.', hints: ['Check its cable and its power.'] };
  if (isStopped(exchange))
    return {
      kind: 'xoff',
      message: 'The printer sent XOFF and no reply, so it is offline or its buffer is full.',
      hints: [NOT_READY],
    };
  if (link.isHeld)
    return {
      kind: 'held',
      message: 'The request could not be sent, because the printer does not signal that it is ready.',
      hints: [
        NOT_READY,
        ...(link.kind === 'serial' ? ['The cable may lack the handshake wires. Try --flow none.'] : []),
      ],
    };
  const names = listed(
    [...asked.keys()].map(({ name }) => name),
    'or',
  );
  const opened = link.kind === 'network' ? 'The connection was accepted' : 'The port is open';
  return {
    kind: 'silent',
    message: `${opened}, but no reply to ${names} came in ${inSeconds(timing.timeout)}.`,
    hints: [...CAUSES[link.kind === 'one-way' ? 'device' : link.kind], languageHint(exchange)],
  };
}
