import { UserError } from '../common/errors.js';
import { listed, quote } from '../common/format.js';
import type { CaptureSink, StreamSink } from '../common/traffic.js';
import { type FormatName, FORMATS, isFormatName } from './formats.js';
import type { Input } from './input.js';
import { type Chunks, openInput } from './io/input.js';
import { type Recogniser, peek } from './io/peek.js';
import type { Spool } from './io/spool.js';
import { openReader } from './open-reader.js';
import { DamagedFile, GET_WHOLE_FILE } from './reader.js';
import { recognise, type Recognised } from './recognise.js';
import { Capture, type CaptureSummary } from './streams/capture.js';
import { chooseRemaining } from './streams/choice.js';
import { textLength } from './text/encoding.js';

export interface ReadOptions {
  /** One of `FORMATS`, in place of recognising the format from the content. */
  format?: string;
  /** Decode this stream alone, whatever it looks like. */
  stream?: number;
  /** Exchange the two directions. */
  swap?: boolean;
  /** The path of what the printer sent, when a Y-cable gave one file for each direction. */
  replies?: string;
  /**
   * For a live view, which must show something while a pipe is silent. The format may then be guessed from
   * the first few bytes. Without it, the result depends only on the content. `follow` implies it.
   */
  live?: boolean;
  /** Stops the reading. The streams are ended and the promise resolves. */
  signal?: AbortSignal;
}

interface ReadPass {
  capture: Capture;
  read(signal: AbortSignal): Chunks;
  recogniser: Recogniser<Recognised>;
  signal: AbortSignal | undefined;
  afterChunk(): Promise<void> | void;
}

const MAX_GZIP_LAYERS = 3;

function formatNamed(name: string): FormatName {
  const lowerCase = name.toLowerCase();
  if (isFormatName(lowerCase)) return lowerCase;
  throw new UserError(`there is no format ${quote(name)}. Use ${listed(Object.keys(FORMATS), 'or')}.`);
}

const recogniserFor =
  (format: FormatName | undefined): Recogniser<Recognised> =>
  (head, state) =>
    recognise(head, state, format);

const pastedRecogniser: Recogniser<Recognised> = async (head, state) =>
  state === 'growing' ? undefined : (await import('./text/recognise.js')).recognisePasted(head, state);

/** Unpacks any gzip and recognises the format. */
async function detectFormat(source: Chunks, pass: ReadPass): Promise<[FormatName, Chunks]> {
  const { capture } = pass;
  const { live = false } = capture.options;
  let chunks = source;
  for (let layers = 0; layers <= MAX_GZIP_LAYERS; layers++) {
    const [{ format, caveat }, replayed] = await peek(chunks, live, pass.recogniser);
    if (caveat) capture.notice(caveat);
    if (format !== 'gzip') return [format, replayed];
    capture.compressed = true;
    chunks = (await import('./io/gunzip.js')).gunzip(replayed, live, pass.signal);
  }
  throw new UserError('the input is gzip inside gzip, many times over. Unpack it first.');
}

/** Reads the input once from its start. It leaves the streams open. */
async function readOnce(pass: ReadPass): Promise<FormatName> {
  const { capture, signal } = pass;
  const controller = new AbortController();
  const stop = () => controller.abort();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  const source = pass.read(controller.signal);
  try {
    const [format, chunks] = await detectFormat(source, pass);
    const reader = await openReader(format, capture);
    try {
      for await (const chunk of chunks) {
        reader.push(chunk);
        await pass.afterChunk();
      }
    } catch (error) {
      if (!(error instanceof DamagedFile)) throw error;
      capture.markTruncated(error.message, GET_WHOLE_FILE);
    }
    capture.interrupted = signal?.aborted ?? false;
    reader.end();
    return format;
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    await source.return?.();
  }
}

/**
 * Adds the other half of a Y-cable capture. The files share no clock, so the replies come after all
 * requests.
 */
async function addReplies(capture: Capture, path: string, format: FormatName, signal?: AbortSignal) {
  const channel = capture.sole;
  if (!channel) return;
  if (channel.toPrinter > 0 && channel.fromPrinter > 0) capture.refuseReplies();
  const stream: StreamSink = {
    data: (_, bytes) => channel.data('from-printer', bytes, null, false),
    gap: (_, gap) => channel.gap('from-printer', gap, null),
    event: () => undefined,
    end: () => undefined,
  };
  const sink: CaptureSink = {
    open: () => stream,
    notice: (text) => capture.notice(`--replies: ${text}`),
  };
  // Replies are too short to be recognised on their own, so text is read as hex unless the job was raw.
  const recogniser: Recogniser<Recognised> = async (head, state) =>
    state === 'growing'
      ? undefined
      : (format !== 'raw' && textLength(head) === head.length ? pastedRecogniser : recogniserFor('raw'))(
          head,
          state,
        );
  const source = openInput({ path });
  const replies = new Capture(sink, { wanted: undefined, swap: false, total: null });
  const read = (stopped: AbortSignal) => source.read(stopped);
  await readOnce({ capture: replies, read, recogniser, signal, afterChunk: () => capture.progress() });
  replies.end();
}

/** Reads any supported input, and hands the streams that are a printer's to `sink`. */
export async function readCapture(
  input: Input,
  sink: CaptureSink,
  options: ReadOptions = {},
): Promise<CaptureSummary> {
  const { signal, swap = false, replies, stream } = options;
  const named = options.format === undefined ? undefined : formatNamed(options.format);
  const source = openInput(input);
  if (replies !== undefined) openInput({ path: replies });

  const wanted = stream === undefined ? undefined : new Set([stream]);
  const { total } = source;
  const live = total === null && (options.live === true || ('follow' in input && input.follow === true));
  const capture = new Capture(sink, { wanted, swap, total, live, hasReplies: replies !== undefined });
  const mayNeedSpool = !source.repeatable && !wanted;
  const spool: Spool | undefined = mayNeedSpool ? new (await import('./io/spool.js')).Spool() : undefined;

  async function* counted(stopped: AbortSignal): Chunks {
    for await (const chunk of source.read(stopped)) {
      capture.bytesRead += chunk.length;
      if (capture.isDecoding || capture.sole) spool?.discard();
      else spool?.add(chunk);
      yield chunk;
    }
  }

  let secondPass: Capture | undefined;
  try {
    const afterChunk = () => capture.progress();
    const recogniser = 'hex' in input && !named ? pastedRecogniser : recogniserFor(named);
    const format = await readOnce({ capture, read: counted, recogniser, signal, afterChunk });
    if (replies !== undefined) await addReplies(capture, replies, format, signal);

    // Whether a copy exists must not depend on which chunk the decoding began in.
    if (capture.isDecoding) spool?.discard();
    const copy = spool?.intact ? spool : source.repeatable ? source : undefined;
    const remaining = chooseRemaining(capture, copy !== undefined && !signal?.aborted);
    capture.end();
    if (copy && remaining.size > 0) {
      secondPass = new Capture(sink, { wanted: remaining, swap, total: null, quiet: true });
      const read = (stopped: AbortSignal) => copy.read(stopped);
      await readOnce({ capture: secondPass, read, recogniser: recogniserFor(format), signal, afterChunk });
      secondPass.end();
    }
    return capture.summary(format, secondPass);
  } catch (error) {
    if (error instanceof UserError) (secondPass ?? capture).abandon(error.message);
    throw error;
  } finally {
    spool?.discard();
  }
}
