// Sends the test sheet to a printer that has just been probed.
import { setTimeout as delay } from 'node:timers/promises';
import type { ProbeResult } from '../../analysis/probe/index.js';
import { secondsFor, SHEET_MILLIMETRES, TEST_SHEET } from '../../analysis/test-sheet/sheet.js';
import { UserError } from '../../common/errors.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { tell } from '../output/stderr.js';
import type { BenchConnection } from './connection.js';

/** Why the sheet would be wasted. A printer that says nothing at all gets it. */
function objectionTo(
  { state, faults, silence, suggestion }: ProbeResult,
  given: Profile,
): string | undefined {
  if (silence && silence.kind !== 'silent' && silence.kind !== 'one-way')
    return `${silence.message} ${silence.hints[0]}`;
  const { name, languages } = suggestion?.profile ?? given;
  if (languages) return `It is in ESC/POS, and this printer speaks ${languages[0]}. Its profile is ${name}.`;
  return state === 'fault'
    ? `${faults[0]?.message ?? 'The printer is not ready.'} Put that right, and try again.`
    : undefined;
}

/** `serial` is how the port is set, if it is a serial one. */
export async function printSheet(
  connection: BenchConnection,
  result: ProbeResult,
  given: Profile,
  serial: PortSettings | undefined,
): Promise<void> {
  const objection =
    serial && serial.dataBits < 8
      ? 'Its code pages need 8 data bits. Set the printer to 8, and give --framing 8N1.'
      : objectionTo(result, given);
  if (objection) throw new UserError(`the test sheet was not printed. ${objection}`);
  const centimetres = Math.ceil(SHEET_MILLIMETRES / 50) * 5;
  const despite = result.silence ? ', although the printer does not answer' : '';
  tell(`printing the test sheet${despite}. It takes up to ${centimetres} cm of paper.`);
  try {
    for (const line of TEST_SHEET) {
      await connection.send(line.bytes);
      if (serial?.flow === 'none') await delay(secondsFor(line, serial.baudRate) * 1000);
    }
    await connection.close();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      `${error.message} The sheet is cut short. Switch the printer off and on, and try again.`,
    );
  }
  if (connection.ending instanceof Error) tell(`${connection.ending.message} The sheet may be cut short.`);
}
