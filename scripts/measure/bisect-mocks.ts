// Seeded receipts, and mock printers with a quirk. A mock judges only the bytes that it is sent.
import { bisect, type Verdict } from '../../src/analysis/bisect/search.js';
import { SplitJob, type Trial } from '../../src/analysis/bisect/trial.js';
import type { Profile } from '../../src/dissectors/spec/profile.js';
import type { Random } from './slips-random.js';

export type Mock = (received: Buffer) => boolean;

const hex = (text: string, ...more: number[]) => Buffer.from([...Buffer.from(text, 'hex'), ...more]);
const LF = hex('0a');
const WORDS = ['Coffee', 'Bagel', 'Soup', 'Water', 'Salad', 'Tea', 'Cake', 'Juice'];

export const isText = (item: Buffer): boolean => item[0] >= 0x20;

function block(random: Random): Buffer[] {
  const below = (count: number) => random.below(count);
  const text = () => Buffer.from(`${WORDS[below(WORDS.length)]} ${below(1000)}.${below(90) + 10}`);
  const kind = below(40);
  if (kind === 0) {
    const rows = 16 + below(100);
    return [Buffer.concat([hex('1d7630000400', rows, 0), Buffer.alloc(rows * 4, 0xaa)])];
  }
  if (kind === 1) {
    const data = text();
    const store = Buffer.concat([hex('1d286b', data.length + 3, 0, 0x31, 0x50, 0x30), data]);
    return [hex('1d286b03003143', 3 + below(4)), store, hex('1d286b0300315130')];
  }
  if (kind === 2)
    return [
      hex('1d68', 40 + below(60)),
      Buffer.concat([hex('1d6b4504'), Buffer.from(`${1000 + below(9000)}`)]),
    ];
  const styles = [
    hex('1b61', below(3)),
    hex('1b45', below(2)),
    hex('1b2d', below(3)),
    hex('1b4d', below(2)),
    hex('1d21', [0, 1, 0x10, 0x11][below(4)]),
    hex('1b33', 30 + below(40)),
    hex('1d42', below(2)),
  ];
  return [...styles.filter(() => below(5) === 0), text(), LF];
}

/** The items of a receipt with so many commands, from a reset to a cut, and text between them. */
export function receipt(random: Random, commands = 200): Buffer[] {
  const items = [hex('1b40')];
  for (let left = commands - 2; left > 0;) {
    const next = block(random);
    const count = next.filter((item) => !isText(item)).length;
    if (count > left) continue;
    items.push(...next);
    left -= count;
  }
  return [...items, hex('1d564200')];
}

/** It fails when it has received these bytes, in this order. */
export const failsOn =
  (...wanted: Buffer[]): Mock =>
  (received) => {
    let from = 0;
    return wanted.every((bytes) => {
      const at = received.indexOf(bytes, from);
      from = at + bytes.length;
      return at >= 0;
    });
  };

/** It fails at `command` while `setting` is the latest of its two-byte opcode since a reset. */
export const failsUnder =
  (setting: Buffer, command: Buffer): Mock =>
  (received) => {
    for (let at = -1; (at = received.indexOf(command, at + 1)) > 0;) {
      const set = received.lastIndexOf(setting.subarray(0, 2), at - 1);
      const isInForce = set >= 0 && received.lastIndexOf(hex('1b40'), at) < set;
      if (isInForce && received.subarray(set, set + setting.length).equals(setting)) return true;
    }
    return false;
  };

/** Bisects against a mock. `answer` may change the mock's verdict. */
export async function bisectWith(
  job: Uint8Array,
  profile: Profile,
  mock: Mock,
  answer: (verdict: Verdict, trial: Trial) => Verdict = (verdict) => verdict,
) {
  const sent: Buffer[] = [];
  const notices: string[] = [];
  const result = await bisect(new SplitJob(job, profile), {
    run: async (trial) => {
      sent.push(Buffer.from(trial.bytes));
      return answer(mock(Buffer.from(trial.bytes)) ? 'yes' : 'no', trial);
    },
    notice: (text) => notices.push(text),
  });
  const kept = Buffer.concat(result.smallest?.parts.map(({ bytes }) => bytes) ?? []);
  return { ...result, sent, notices, kept };
}
