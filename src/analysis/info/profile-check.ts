// Checks a capture against one profile, and keeps the first finding that rules the profile out.
import { CHECKS } from '../../checks/index.js';
import { grouped } from '../../common/format.js';
import type { StreamInfo } from '../../common/traffic.js';
import { Decoder } from '../decoder.js';
import type { Finding } from '../../decoder/findings.js';
import type { Item } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';

export interface Rejection extends Pick<Finding, 'rule' | 'stream' | 'offset' | 'message'> {
  /** A short form of the message that does not name the profile. */
  readonly brief: string;
}

/** These rules mean that the printer cannot accept the bytes. The others concern the sender's logic. */
const REJECTING_RULES = new Set([
  'range',
  'unsupported-command',
  'unknown-command',
  'barcode-data',
  'truncated',
  'too-wide',
]);
const checks = CHECKS.filter(({ rule }) => rule.name === 'too-wide');

function briefOf({ rule, offset, message }: Finding, item: Item | undefined): string {
  if (item?.kind === 'command') {
    const { command, violations } = item.parsed;
    const title = `${command.mnemonic} (${command.name})`;
    if (rule === 'unsupported-command')
      return `${item.profile.mayHave?.(command) ? 'Not known to have' : 'No'} ${title}`;
    const { span } =
      violations.find(({ type, span }) => type !== 'data' && item.offset + span.at === offset) ?? {};
    if (rule === 'range' && span)
      return `${title}: ${span.field.name} = ${grouped(span.value)} is out of range`;
  }
  return message.replace(/\.( [A-Z].*)?$/s, '');
}

export interface ProfileCheckHooks {
  readonly item?: (item: Item) => void;
  /** Whether a finding rules the profile out. */
  readonly isRejection: (finding: Finding) => boolean;
  /** The decoder then throws `RuledOut`, and so is spared the rest of what it holds. */
  readonly stopsAtRejection?: boolean;
}

export class RuledOut extends Error {}

export class ProfileCheck {
  rejection: Rejection | undefined;
  /** The profile was checked against the start of the capture only. */
  isSampleOnly = false;

  constructor(readonly profile: Profile) {}

  decoderFor(
    stream: StreamInfo,
    { item: onItem, isRejection, stopsAtRejection }: ProfileCheckHooks,
  ): Decoder {
    let latest: Item | undefined;
    const sink = {
      item(item: Item) {
        latest = item;
        onItem?.(item);
      },
      finding: (finding: Finding) => {
        const { rule, severity, offset, message } = finding;
        if (severity === 'note' || !REJECTING_RULES.has(rule) || !isRejection(finding)) return;
        this.rejection ??= { rule, stream: stream.id, offset, message, brief: briefOf(finding, latest) };
        if (stopsAtRejection) throw new RuledOut();
      },
    };
    return new Decoder(onItem ? stream : { ...stream, twoWay: false }, sink, {
      profile: this.profile,
      checks,
    });
  }
}
