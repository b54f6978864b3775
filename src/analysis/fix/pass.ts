// One pass: decodes a payload with the changes so far, and tells of each finding in it.
import type { Check } from '../../checks/check.js';
import type { LinkFault } from '../../common/traffic.js';
import type { Finding } from '../../decoder/findings.js';
import type { Item } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Change } from '../../repair/changes.js';
import { Origins } from '../../repair/origins.js';
import { profileOfStream } from '../auto/auto-profile.js';
import { Decoder } from '../decoder.js';
import type { Payload } from './payload.js';

export interface Pass {
  readonly profile: Profile;
  readonly checks: readonly Check[];
  /** Checks that are there only for their edits. */
  readonly rewrites: readonly Check[];
  readonly ignore: readonly string[];
  /** Decodes the bytes as a raw job, without the capture's clock, writes and connections. */
  readonly asRaw: boolean;
  /** Awaited now and then, with how many of the payload's bytes have been decoded. The first call has 0. */
  readonly progress: (bytes: number, total: number) => Promise<void> | void;
}

/** It goes by the check that reports the finding, since a root cause may be given under its symptom's rule. */
export type FindingKind = 'rewrite' | 'rootCause' | 'other';

export interface PassListener {
  item?: ((item: Item) => unknown) | undefined;
  /** `origins` traces the finding's offsets back to the payload's. */
  finding?(finding: Finding, origins: Origins, kind: FindingKind): unknown;
  /** A job, or a further connection within one, begins at this offset of the payload. */
  begin?(job: number, offset: number): void;
}

const PROGRESS_BYTES = 1 << 16;
const UNKNOWN_GAP = { cause: 'it has a gap', hint: 'Capture it again.' };
const LOST_ON_LINK: LinkFault = {
  severity: 'error',
  message: 'The link lost or changed bytes here, and no edit can bring them back.',
  hint: '"escpos-inspect check" says how the link failed. Mend that, and capture the job again.',
  subject: 'lost',
  damages: 'to-printer',
};

/** Only a check hears where jobs begin without the cost of having every item made. */
const jobWatcher = (begin: (job: number, offset: number) => void): Check => ({
  rule: { name: 'jobs', severity: 'note', finds: '', details: '', example: '' },
  watch: () => ({ begin: ({ job, offset }) => begin(job, offset) }),
});

export async function runPass(
  payload: Payload,
  changes: Iterable<Change>,
  { profile, checks, rewrites, ignore, asRaw, progress }: Pass,
  listener: PassListener,
): Promise<void> {
  const origins = new Origins();
  let findingKind: FindingKind = 'other';
  // Rules that share a watcher must still share one.
  const watchers = new Map<Check['watch'], Check['watch']>();
  const marked = (check: Check, kind: FindingKind): Check => {
    const watch: Check['watch'] = (context) =>
      check.watch({
        ...context,
        report(place, diagnosis) {
          findingKind = kind;
          const finding = context.report(place, diagnosis);
          findingKind = 'other';
          return finding;
        },
      });
    if (!watchers.has(check.watch)) watchers.set(check.watch, watch);
    return { ...check, watch: watchers.get(check.watch) ?? watch };
  };
  const all = [
    ...checks.map((check) => (check.level ? marked(check, 'rootCause') : check)),
    ...rewrites.map((check) => marked(check, 'rewrite')),
  ];
  const jobs = jobWatcher((job, offset) => listener.begin?.(job, origins.of(offset)));
  const decoder = new Decoder(
    { ...payload.stream, twoWay: false },
    { item: listener.item, finding: (finding) => listener.finding?.(finding, origins, findingKind) },
    { profile: profileOfStream(profile, payload.stream.id), checks: [...all, jobs], ignore },
    payload.kept,
  );
  await progress(0, payload.length);
  let [decoded, due] = [0, PROGRESS_BYTES];
  for (const { kind, bytes, time, missing } of payload.play(changes, (change) => origins.add(change))) {
    if (kind === 'gap') {
      const { cause, hint } = payload.firstGap ?? UNKNOWN_GAP;
      decoder.gap('to-printer', { length: missing || null, cause, hint }, time);
    } else if (kind === 'link-fault') decoder.event({ type: 'info', text: '', fault: LOST_ON_LINK }, time);
    else if (asRaw) decoder.data('to-printer', bytes);
    else if (kind === 'disconnected') decoder.event({ type: kind, text: '' }, time);
    else decoder.data('to-printer', bytes, time, kind === 'whole-write');
    if ((decoded += bytes.length) < due) continue;
    due = decoded + PROGRESS_BYTES;
    await progress(Math.min(decoded, payload.length), payload.length);
  }
  decoder.end();
}
