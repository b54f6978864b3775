// Finds the commands that rewrite a printer's flash or settings, so that nobody sends them unawares.
import type { Check } from '../checks/check.js';
import { startsWith } from '../common/bytes.js';
import { titleOf } from '../decoder/describe/command.js';
import { type Frame, readFrame } from '../decoder/framing/frame.js';
import { bytesOf, type Item } from '../decoder/items.js';
import { BUILT_IN_PROFILES } from '../dissectors/profiles.js';
import { type Command, mayPersist } from '../dissectors/spec/command.js';
import { commandsOf, type Profile } from '../dissectors/spec/profile.js';
import type { Settings } from '../dissectors/spec/settings.js';
import { Decoder } from './decoder.js';

export interface LastingChange {
  /** Such as "FS q (Define NV images)". */
  readonly title: string;
  /** Of the first one. */
  readonly offset: number;
  count: number;
}

/** Enough of a command to tell which it is. */
const HEAD_LENGTH = 64;

const persists = ({ command, values }: Frame, settings: Settings): boolean =>
  typeof command.persists === 'function' ? command.persists(values, settings) : mayPersist(command);

let lasting: readonly Command[] | undefined;

/** The printer may be another than the profile says, such as a Star. These are its commands that begin with `opcode`. */
function lastingCommandsFrom(opcode: readonly number[]): Command[] {
  lasting ??= [...new Set(BUILT_IN_PROFILES.flatMap(commandsOf))].filter(
    (command) => mayPersist(command) && !command.needsProfile,
  );
  return lasting.filter((command) => startsWith(command.opcode, opcode));
}

const watcher = (found: (frame: Frame, offset: number) => void): Check => ({
  rule: { name: 'lasting-changes', severity: 'note', finds: '', details: '', example: '' },
  watch(context) {
    function readAsOthers(item: Item, others: readonly Command[]): void {
      const { settings } = context.printer;
      const own = bytesOf(item).subarray(0, HEAD_LENGTH);
      const head = Uint8Array.of(...own, ...context.ahead().subarray(0, HEAD_LENGTH - own.length));
      const frame = others
        .filter(({ opcode }) => startsWith(head, opcode))
        .map((command) => readFrame(command, head, 0, head.length, settings))
        .filter(
          ({ violations, complete }) => violations.length === 0 && (complete || head.length === HEAD_LENGTH),
        )
        .find((each) => persists(each, settings));
      if (frame) found(frame, item.offset);
    }
    const byFirstByte = new Map<number, Command[]>();
    return {
      unknown(item) {
        const [first = 0] = bytesOf(item);
        const others = byFirstByte.get(first) ?? lastingCommandsFrom([first]);
        byFirstByte.set(first, others);
        if (others.length > 0) readAsOthers(item, others);
      },
      command(command) {
        const { opcode, family } = command;
        const longer =
          family === 'display'
            ? []
            : lastingCommandsFrom(opcode).filter((other) => other.opcode.length > opcode.length);
        if (!mayPersist(command) && longer.length === 0) return undefined;
        return (item) => {
          if (persists(item.parsed.frame, item.settings)) found(item.parsed.frame, item.offset);
          else readAsOthers(item, longer);
        };
      },
    };
  },
});

/**
 * Each kind of such command in `job`, in order. It counts those too that the profile's printer would ignore, and
 * those that are damaged, since a printer may erase before it finds the fault.
 */
export function lastingChanges(job: Iterable<Uint8Array>, profile: Profile): LastingChange[] {
  const changes = new Map<string, LastingChange>();
  const check = watcher((frame, offset) => {
    const title = titleOf(frame);
    const change = changes.get(title) ?? { title, offset, count: 0 };
    changes.set(title, change);
    change.count++;
  });
  const stream = { id: 0, transport: 'file', label: '', twoWay: false } as const;
  const decoder = new Decoder(stream, {}, { profile, checks: [check] });
  for (const bytes of job) decoder.data('to-printer', bytes);
  decoder.end();
  return [...changes.values()];
}
