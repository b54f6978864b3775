import { HTTP, mayBecomeHttp } from './http.js';
import { LPD } from './lpd.js';
import { NAMED_PROTOCOLS } from './named.js';
import type { Opening, Protocol } from './protocol.js';
import { SMB } from './smb.js';

const PROTOCOLS = [HTTP, LPD, SMB, ...NAMED_PROTOCOLS];

/** For a reader that cannot wait for the answer. */
export const mayOpenProtocol = (request: string): boolean =>
  PROTOCOLS.some((protocol) => protocol.request.test(request));

/**
 * The protocol that a connection speaks, or undefined until more is seen. A raw printer prints whatever it is
 * sent, so on its port only an answer shows that a request was more than bytes to print.
 */
export function recogniseProtocol(opening: Opening, isRawPort: boolean): Protocol | 'raw' | undefined {
  const { request, answer, sawStart } = opening;
  const asked = PROTOCOLS.find((protocol) => protocol.request.test(request));
  const byPort = PROTOCOLS.find((protocol) => protocol.ownsPort?.(opening));
  if (asked) {
    if (asked === byPort || asked.answer.test(answer) || !(isRawPort || asked.needsBoth)) return asked;
    return answer === '' || mayBecomeHttp(answer) ? undefined : (byPort ?? 'raw');
  }
  if (HTTP.answer.test(answer)) return HTTP;
  // Without the handshake, the two sides may have been taken for each other.
  const matches = ({ request: asks, answer: answers, needsBoth }: Protocol) =>
    !needsBoth && (answers.test(answer) || (!sawStart && (asks.test(answer) || answers.test(request))));
  const found = (isRawPort ? undefined : PROTOCOLS.find(matches)) ?? byPort;
  return found ?? (answer === '' && mayBecomeHttp(request) ? undefined : 'raw');
}
