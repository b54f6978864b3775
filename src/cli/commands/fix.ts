import { once } from 'node:events';
import { EditGroups } from '../../analysis/fix/edit-groups.js';
import { fixCapture } from '../../analysis/fix/index.js';
import type { FixEdit, FixSink } from '../../analysis/fix/types.js';
import { loadProfile } from '../../analysis/profiles.js';
import { UserError } from '../../common/errors.js';
import { analysisOptionsOf, inputOf, refuseUnknownRules } from '../arguments.js';
import type { DecodingFlags, InputFlags, OverwriteFlag } from '../flags.js';
import { linesOfFix } from '../output/fix.js';
import { jobFile } from '../output/job-file.js';
import { toJson } from '../output/json.js';
import { inputsOf, refuseToOverwrite } from '../output/overwrite.js';
import { clearProgress, progressMeter, tell } from '../output/stderr.js';
import { blockingStdout, LineWriter } from '../output/stdout.js';
import type { Output } from '../output/whole-file.js';

interface FixFlags extends InputFlags, DecodingFlags, OverwriteFlag {
  output?: string;
  only?: string[];
  job?: number;
  dryRun?: boolean;
  from?: string;
  json?: boolean;
}

/** Where the result goes: a path, `-`, or nowhere. */
function outputOf(flags: FixFlags): string | undefined {
  const { output, dryRun, json } = flags;
  if (dryRun) return undefined;
  if (output === undefined)
    throw new UserError('no output. Add -o FILE, -o - for standard output, or --dry-run to list the edits.');
  if (output !== '-') return output;
  if (json) throw new UserError('--json and -o - would both use standard output. Give -o a file.');
  if (process.stdout.isTTY)
    throw new UserError('the job is binary, and a terminal would act on it. Use -o FILE, or pipe it on.');
  return output;
}

function fileFor(output: string, path: string | undefined, flags: FixFlags): Output | undefined {
  const rule = { kind: 'job', inputs: inputsOf(path, flags), overwrite: flags.overwrite } as const;
  if (output === '-') {
    refuseToOverwrite(output, rule);
    return undefined;
  }
  const file = jobFile(output, rule)();
  if (!file.isTerminal) return file;
  throw new UserError(
    `${output} is a terminal or a serial line, which may act on the bytes or change them. Give -o a file.`,
  );
}

async function writeToStdout(bytes: Uint8Array): Promise<void> {
  if (!process.stdout.write(Buffer.from(bytes))) await once(process.stdout, 'drain');
}

const editRecord = ({ stream, offset, remove, insert, rules }: FixEdit) => ({
  kind: 'edit',
  stream,
  offset,
  remove,
  insert: Buffer.from(insert).toString('hex'),
  rules,
});

export async function fix(path: string | undefined, flags: FixFlags): Promise<void> {
  const input = inputOf(path, flags);
  const output = outputOf(flags);
  const { only, job } = flags;
  await refuseUnknownRules(only ?? []);
  const options = await analysisOptionsOf(flags);
  const from =
    flags.from === undefined ? undefined : await loadProfile(flags.from, { profileDb: flags.profileDb });
  if (from && flags.profile === undefined)
    throw new UserError('--from needs the printer to write the job for. Add --profile NAME.');

  const file = output === undefined ? undefined : fileFor(output, path, flags);
  const records = flags.json ? new LineWriter(blockingStdout()) : undefined;
  const edits = new EditGroups();
  const showProgress = progressMeter();
  let streams = 0;
  const sink: FixSink = {
    stream: () => streams++,
    data: (bytes) => (output === '-' ? writeToStdout(bytes) : file?.write(bytes)),
    edit(edit) {
      edits.add(edit);
      records?.line(toJson(editRecord(edit)));
    },
    notice: tell,
    progress: (bytesRead, total, pass) =>
      showProgress(bytesRead, total, pass > 0 ? `Pass ${pass}` : undefined),
  };
  let summary;
  try {
    summary = await fixCapture(input, sink, { ...options, from, only, job });
    file?.finish();
  } finally {
    file?.discard();
  }
  clearProgress();
  records?.flush();

  const destination = output === '-' ? 'standard output' : output;
  const lines = linesOfFix({
    edits,
    summary,
    profile: summary.profile,
    namesStreams: streams > 1,
    destination,
  });
  process.stderr.write(`${lines.join('\n')}\n`);
  if (summary.counts.error + summary.counts.warning + summary.gaps > 0) process.exitCode = 1;
}
