/** strace: the reads and writes of a program, on whichever descriptors reach a printer. */
import type { Time } from '../../../common/traffic.js';
import { setLine } from '../../line-settings.js';
import { setBounded } from '../../links/link.js';
import type { Capture } from '../../streams/capture.js';
import type { LineReader, TextFormat } from '../format.js';
import { annotatedName, dataOf, termiosOf, textOf } from './strace-arguments.js';
import { type OpenFile, OpenFiles } from './strace-files.js';
import { toChannel, Transfers, UNKNOWN_LENGTH, unreadable } from './transfers.js';
import { WallClock } from './wall-clock.js';

/** Process ID, time, then a call or the second half of one. */
const CALL =
  /^\s*(?:\[pid\s+(\d+)[^\]]*\]\s+|(\d+)(?:<[^>]*>)?\s+)?(?:(\d[\d:]*[:.]\d+)\s+)?(?:\(\+\s*[\d.]+\)\s+)?(?:\[[\s\da-f?]+\]\s+)?(?:(\w+)\(|<\.\.\. (\w+) resumed>)/;
const RESULT = /\)\s+= (-?\d+|\?)[^"]*$/;
const UNFINISHED = / <(unfinished|detached) \.\.\.>$/;
const DESCRIPTOR = /^(\d+)(?:<(.*?)>(?=[,)]))?/;
const DUMP_ROW = /^\s*\| [\da-f]{5,} {2}(.{48})/i;
const WRITES = /^(p?writev?2?|pwrite64|send(to|msg)?)$/;
const READS = /^(readv?|recv(from|msg)?)$/;
const TRANSFER = /(?<!_)(?:write|read|sendto|recvfrom)\(\d+[,<]/;
const TYPICAL = /^(execve|openat|open|read|write|writev|sendto|recvfrom|ioctl|connect)$/;
const MAX_UNFINISHED = 256;

const SHORTENED = {
  cause: 'strace cut the data short',
  hint: 'Run strace with -xx -s 1000000, or add -e write=all -e read=all.',
};

/** Without -o, what the program prints shares the log, and may come before a call on its line. */
function withoutOutput(line: string): string {
  const name = CALL.exec(line)?.[4] ?? '';
  const at = WRITES.test(name) || READS.test(name) ? 0 : line.search(TRANSFER);
  return at > 0 && !line.slice(0, at).includes('"') ? line.slice(at) : line;
}

class StraceReader implements LineReader {
  private readonly files: OpenFiles;
  private readonly clock: WallClock;
  private readonly transfers = new Transfers();
  private readonly unfinished = new Map<
    string,
    { name: string; args: string; time: Time; file?: OpenFile }
  >();
  /** What the call's own line shows of a transfer, in case no dump rows follow it. */
  private shown: Buffer | undefined;
  private sinceStart = 0;

  constructor(private readonly capture: Capture) {
    this.files = new OpenFiles(capture);
    this.clock = new WallClock(capture);
  }

  line(line: string, number: number): void {
    const row = DUMP_ROW.exec(line)?.[1];
    if (row !== undefined) {
      this.shown = undefined;
      this.transfers.row(row.trim(), number);
      return;
    }
    const text = withoutOutput(line);
    const match = CALL.exec(text);
    if (!match) return;
    this.endTransfer();
    const [start, bracketed, bare = '', stamp, called, resumed] = match;
    const pid = bracketed ?? bare;
    const time = this.timeOf(stamp);
    const first = resumed ? this.unfinished.get(pid) : undefined;
    const name = called ?? first?.name;
    const args = (first?.args ?? '') + text.slice(start.length).trimStart();
    if (resumed) this.unfinished.delete(pid);
    if (name === undefined) return;
    if (UNFINISHED.test(args.slice(-20))) {
      const file = WRITES.test(name) ? this.fileOf(pid, args) : undefined;
      setBounded(
        this.unfinished,
        pid,
        { name, args: args.replace(UNFINISHED, ' '), time, file },
        MAX_UNFINISHED,
      );
    } else this.call(pid, name, args, first?.file ? first.time : time, number);
  }

  end(): void {
    this.endTransfer();
    this.files.end();
  }

  private timeOf(stamp: string | undefined): Time {
    if (stamp === undefined || stamp.includes(':')) return this.clock.at(stamp ?? '');
    const [seconds = 0, nanoseconds = 0] = stamp
      .split('.')
      .map((part, index) => Number(index ? part.padEnd(9, '0') : part));
    // -ttt counts from 1970, and -r from the call before.
    if (seconds > 1e8) return this.capture.clock(seconds, nanoseconds);
    return this.capture.clock(0, (this.sinceStart += seconds * 1e9 + nanoseconds));
  }

  private fileOf(pid: string, args: string): OpenFile | undefined {
    const [, descriptor, annotation] = DESCRIPTOR.exec(args.slice(0, 1000)) ?? [];
    if (descriptor === undefined) return undefined;
    const file = this.files.get(pid, descriptor);
    const name = annotation && annotatedName(annotation);
    if (!name || name === file.name) return file;
    return file.name.startsWith('file descriptor') || file.writeOnly === undefined
      ? this.files.set(pid, descriptor, { name, isInput: true })
      : file;
  }

  private call(pid: string, name: string, args: string, time: Time, number: number): void {
    const result = RESULT.exec(args.slice(-1000))?.[1];
    const succeeded = Number(result) >= 0;
    if (/^(open|openat2?|creat)$/.test(name)) {
      const file = {
        name: textOf(args),
        isInput: args.includes('O_RDONLY'),
        writeOnly: !args.includes('O_RDWR'),
      };
      if (result && succeeded) this.files.set(pid, result, file);
      return;
    }
    const file = this.fileOf(pid, args);
    if (!file) return;
    if (WRITES.test(name) || READS.test(name)) {
      const writes = WRITES.test(name);
      if (result === undefined && writes)
        this.files.channelOf(file).lost('to-printer', UNKNOWN_LENGTH, unreadable(number), time);
      else if (Number(result) > 0 && !/MSG_PEEK[^"]*$/.test(args.slice(-400)))
        this.transfer(file, writes, dataOf(args), Number(result), time);
    } else if (name === 'close') this.files.close(pid, String(parseInt(args, 10)));
    else if (result && succeeded && (name.startsWith('dup') || args.includes('F_DUPFD')))
      this.files.set(pid, result, file);
    else if (name === 'connect') {
      const port = /sin6?_port=htons\((\d+)\)/.exec(args)?.[1];
      const address = textOf(args);
      const peer = `TCP ${address.includes(':') ? `[${address}]` : address}:${port ?? ''}`;
      if (port)
        this.files.set(pid, String(parseInt(args, 10)), { name: peer, isInput: false, writeOnly: false });
    } else if (name === 'ioctl' && succeeded && args.includes('TCSETS')) {
      const settings = termiosOf(args);
      if (settings) setLine(this.files.channelOf(file), settings, time);
      if (settings && /\b(CRTSCTS|IXON)\b/.test(args)) this.files.channelOf(file).info.flowControl = true;
    }
  }

  private transfer(file: OpenFile, writes: boolean, data: Buffer, length: number, time: Time): void {
    if (writes) file.isInput = false;
    if (file.isInput) {
      this.capture.countOther('files that the program read', 'call');
      return;
    }
    const channel = this.files.channelOf(file);
    if (!writes) {
      channel.info.twoWay = true;
      this.finishWritesTo(file);
    }
    this.transfers.begin(toChannel(channel, writes ? 'to-printer' : 'from-printer', time), length, SHORTENED);
    if (data.length >= length) this.transfers.add(data);
    else this.shown = data;
  }

  /** One thread can read a reply before another is seen to return from writing the request. */
  private finishWritesTo(file: OpenFile): void {
    for (const [pid, call] of this.unfinished) {
      const data = call.file === file ? dataOf(call.args) : undefined;
      if (!data || !call.args.endsWith(`", ${data.length} `)) continue;
      this.unfinished.delete(pid);
      this.transfer(file, true, data, data.length, call.time);
    }
  }

  private endTransfer(): void {
    if (this.shown) this.transfers.add(this.shown);
    this.shown = undefined;
    this.transfers.end();
  }
}

export const strace: TextFormat = {
  recognises: (line) =>
    TYPICAL.test(CALL.exec(line)?.[4] ?? '') &&
    (line.length > 2000 || RESULT.test(line) || UNFINISHED.test(line)),
  open: (capture) => new StraceReader(capture),
};
