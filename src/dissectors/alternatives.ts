// What to send a printer in place of a command that it lacks, going by what its own declarations do.
import { listed } from '../common/format.js';
import { closestValues, firstValues } from './encode.js';
import { jobOf, NO_DATA, repertoireOf } from './repertoire.js';
import type { Action, ImageStore } from './spec/actions.js';
import type { Command } from './spec/command.js';
import { hasRole, type NumberField, type Values } from './spec/fields.js';
import type { Profile } from './spec/profile.js';
import type { Reply } from './spec/reply.js';
import type { Settings } from './spec/settings.js';

const MOST_NAMED = 3;
const NV_STORES: readonly ImageStore[] = ['nv-image', 'nv-graphics', 'nv-logo'];
const RAM_STORES: readonly ImageStore[] = ['downloaded', 'ram-graphics'];

const firstParameterOf = ({ fields }: Command) =>
  fields.find(
    (field): field is NumberField =>
      field.kind === 'number' && !hasRole(field, 'length', 'fixed', 'function'),
  );

/** The command's lowest values, with each legal value of its first parameter where that is one of a few. */
function samplesOf(command: Command): Values[] {
  const values = firstValues(command, NO_DATA);
  const field = firstParameterOf(command);
  if (!field?.allowed || field.size > 1) return [values];
  return field.allowed.flatMap(([low, high]) =>
    Array.from({ length: high - low + 1 }, (_, step) => ({ ...values, [field.name]: low + step })),
  );
}

/** A few mnemonics. Where one stands for many functions, the command's name says which is meant. */
function named(commands: readonly Command[] = []): string | undefined {
  const titles = new Map<string, string>();
  for (const { mnemonic, name, fields } of commands) {
    if (!name.includes(':') && !fields.some((field) => hasRole(field, 'function')))
      titles.set(mnemonic, mnemonic);
    else if (!titles.has(mnemonic)) titles.set(mnemonic, `${mnemonic} (${name})`);
  }
  return titles.size > 0 ? listed([...titles.values()].slice(0, MOST_NAMED), 'or') : undefined;
}

function forAction(command: Command, action: Action, profile: Profile): string | undefined {
  const { byJob } = repertoireOf(profile);
  const doing = (job: string | undefined) => named(byJob.get(job));
  const job = jobOf(action);
  const pictures = doing('picture');
  const same = 'store' in action ? pictures : doing(job);
  if (command.family === 'symbol' || command.family === 'barcode') {
    if (job && same) return `This printer prints ${job} with ${same}.`;
    return pictures && `Draw the symbol on the host and send it as an image, with ${pictures}.`;
  }
  if (action.type === 'deleteImages') return undefined;
  if ('store' in action && action.store !== 'buffer') {
    for (const store of NV_STORES.includes(action.store) ? NV_STORES : RAM_STORES) {
      const [stores, prints] = [`store in ${store}`, `print from ${store}`].map((each) =>
        named(byJob.get(each)?.slice(0, 1)),
      );
      if (stores && prints)
        return `This printer stores a picture with ${stores}, and prints it with ${prints}.`;
    }
    return pictures && `Send the picture each time that it is printed, with ${pictures}.`;
  }
  if (action.type === 'segments')
    return pictures && `Draw the lines on the host and send them as an image, with ${pictures}.`;
  if (same) return `For this job the printer has ${same}.`;
  if (job === 'pulse') return 'This printer has no command that opens a drawer.';
  const feed = byJob.get('feed lines')?.[0];
  if (job !== 'cut' || !feed || profile.model.cutterGap !== null) return undefined;
  return `This printer has no cutter: feed the paper to the tear bar with ${feed.mnemonic} instead.`;
}

/** The status flags and the parts of an identity that a reply carries. */
function factsIn(reply: Reply | undefined, { identity }: Profile): string[] {
  const parsed = reply?.read(reply.make({}, identity));
  return Object.keys({ ...parsed?.status, ...parsed?.identity });
}

/** As the manuals write it, such as "DLE EOT 4". */
const requestOf = ({ mnemonic, fields }: Command, values: Values): string =>
  [mnemonic, ...fields.flatMap((field) => (hasRole(field, 'length') ? [] : (values[field.name] ?? [])))].join(
    ' ',
  );

/** The requests that report most of what this reply would have. */
function forReply(reply: Reply, profile: Profile): string | undefined {
  const wanted = factsIn(reply, profile);
  if (wanted.length === 0) return undefined;
  const requests = repertoireOf(profile)
    .commands.filter(({ reply, does, sets }) => reply && !does && !sets)
    .flatMap((command) => {
      const answers = samplesOf(command).map((values) => ({
        title: requestOf(command, values),
        shared: factsIn(command.reply?.(values, NO_DATA), profile).filter((fact) => wanted.includes(fact))
          .length,
      }));
      return answers.toSorted((a, b) => b.shared - a.shared).slice(0, 1);
    });
  const most = Math.max(1, ...requests.map(({ shared }) => shared));
  const titles = requests.filter(({ shared }) => shared === most).map(({ title }) => title);
  if (titles.length === 0) return undefined;
  const extent = most < wanted.length ? 'part of that' : 'that';
  return `This printer reports ${extent} in answer to ${listed(titles.slice(0, MOST_NAMED), 'or')}.`;
}

/** These record how a setting was made, and not what is printed. */
const BOOKKEEPING: readonly string[] = ['codeTable', 'twoByteEnlarged'] satisfies (keyof Settings)[];

/** The commands that can leave the printer as this one would have. */
function forSettings(command: Command, values: Values, profile: Profile): string | undefined {
  const context = { settings: profile.powerOn, model: profile.model, data: NO_DATA, blocks: [] };
  const changesBy = ({ sets }: Command, given: Values): Record<string, unknown> =>
    sets?.(given, context) ?? {};
  const wanted = changesBy(command, values);
  const goal: Record<string, unknown> = { ...profile.powerOn, ...wanted };
  const names = Object.keys(wanted).filter((name) => !BOOKKEEPING.includes(name));
  if (names.length === 0) return undefined;
  const kindred = repertoireOf(profile).commands.filter((other) => {
    if (!other.sets || other.does || other.reply) return false;
    const changes = changesBy(other, firstValues(other, NO_DATA));
    return names.every((name) => name in changes);
  });
  const fits = (other: Command) => {
    const misses = (given: Values) => {
      const changes = changesBy(other, given);
      const touched = [...names, ...Object.keys(changes)].filter((name) => !BOOKKEEPING.includes(name));
      return touched.filter((name) => changes[name] !== goal[name]).length;
    };
    return closestValues(other, NO_DATA, misses).distance === 0;
  };
  const exact = named(kindred.filter(fits));
  if (exact) return `Send ${exact} for the same setting.`;
  // A size or a font may be beyond what the printer has. A switch has no nearest value.
  const isAmount = names.every((name) => typeof wanted[name] === 'number');
  const nearest = isAmount ? named(kindred.filter(({ fields }) => fields.length > 0)) : undefined;
  return (
    nearest && `This printer makes that setting with ${nearest}, but has no value that does just the same.`
  );
}

export interface Lacking {
  readonly command: Command;
  readonly action: Action | undefined;
  readonly values: Values;
}

/** A sentence that names what the profile has for the same job, if anything. */
export function alternativeTo({ command, action, values }: Lacking, profile: Profile): string | undefined {
  const reply = command.reply?.(values, NO_DATA);
  if (action) return forAction(command, action, profile);
  return reply ? forReply(reply, profile) : forSettings(command, values, profile);
}
