// Where `render` puts its sheets.
import { extname } from 'node:path';
import { UserError } from '../../common/errors.js';
import {
  leftToRight,
  linesOf,
  loadPngRenderer,
  plainText,
  type Run,
  type Sheet,
  type TextLine,
} from '../../paper/index.js';
import { paint } from './colours.js';
import { isInput, type OverwriteRule, refuseToOverwrite } from './overwrite.js';
import { clearProgress, tell } from './stderr.js';
import { LineWriter } from './stdout.js';
import { WholeFile } from './whole-file.js';

export interface SheetWriter {
  add(sheet: Sheet): void;
  /** Takes what followed a stream's last job and printed nothing, such as a drawer pulse. */
  addRemainder(sheet: Sheet): void;
  /** Takes the rows of a customer display, or a line about them. */
  addDisplay?(stream: number, lines: readonly string[]): void;
  drained(): Promise<void> | void;
  end(hasFailed: boolean): void;
}

/** The streams that have been opened so far, by number. */
type Streams = ReadonlyMap<number, unknown>;

const nameOf = ({ stream, job }: Sheet, streams: Streams): string =>
  `${streams.size > 1 ? `stream ${stream}, ` : ''}job ${job}`;

function styled({ text, kind, bold, underline, italic, reverse }: Run): string {
  let style = kind === 'note' ? paint.dim : kind === 'garbage' ? paint.red : paint;
  if (bold) style = style.bold;
  if (underline) style = style.underline;
  if (italic) style = style.italic;
  if (reverse) style = style.inverse;
  return style(text);
}

const shown = (line: TextLine): string =>
  paint.level === 0 ? plainText(line) : leftToRight(line.runs.map(styled).join(''));

export class TextSheets implements SheetWriter {
  private readonly out = new LineWriter();
  private isFirst = true;

  constructor(private readonly streams: Streams) {}

  add(sheet: Sheet): void {
    if (!this.isFirst) this.out.line('');
    if (!this.isFirst || this.streams.size > 1) this.out.line(paint.dim(`[${nameOf(sheet, this.streams)}]`));
    this.isFirst = false;
    this.write(sheet);
  }

  addRemainder(sheet: Sheet): void {
    this.write(sheet);
  }

  addDisplay(stream: number, lines: readonly string[]): void {
    clearProgress();
    const label = `[${this.streams.size > 1 ? `stream ${stream}, ` : ''}display] `;
    lines.forEach((line, index) => this.out.line(paint.dim(index ? ' '.repeat(label.length) : label) + line));
  }

  drained(): Promise<void> {
    return this.out.drained();
  }

  end(): void {
    this.out.flush();
  }

  private write(sheet: Sheet): void {
    clearProgress();
    const columns = (process.stdout.isTTY && process.stdout.columns) || Infinity;
    for (const line of linesOf(sheet, columns)) this.out.line(shown(line));
  }
}

export class PngSheets implements SheetWriter {
  /** The first sheet waits, since its file's name depends on whether another follows. */
  private first: Sheet | undefined;
  private remainder: Sheet | undefined;
  private count = 0;
  /** Files wait for the end of the input, since a later one may be refused or the reading may fail. */
  private readonly waiting: { file: WholeFile; finish: () => void }[] = [];
  private isRefused = false;

  private constructor(
    private readonly path: string,
    private readonly rule: OverwriteRule,
    private readonly isEndless: boolean,
    private readonly streams: Streams,
    private readonly pngOf: (sheet: Sheet) => Uint8Array,
  ) {}

  static async open(
    path: string,
    rule: OverwriteRule,
    isEndless: boolean,
    streams: Streams,
  ): Promise<PngSheets> {
    if (path === '-' || !/^(\.png)?$/i.test(extname(path))) {
      throw new UserError(
        '-o takes the name of a .png file. For text, leave -o out and redirect the output.',
      );
    }
    refuseToOverwrite(path, rule);
    return new PngSheets(path, rule, isEndless, streams, await loadPngRenderer());
  }

  add(sheet: Sheet): void {
    if (this.isRefused) return;
    if (++this.count === 1) {
      this.first = sheet;
      return;
    }
    const sheets = this.first ? [this.first, sheet] : [sheet];
    this.first = undefined;
    try {
      for (const each of sheets) refuseToOverwrite(this.numbered(each), this.rule);
    } catch (refusal) {
      this.isRefused = true;
      for (const { file } of this.waiting.splice(0)) file.discard();
      throw refusal;
    }
    for (const each of sheets) this.write(each, this.numbered(each));
  }

  addRemainder(sheet: Sheet): void {
    this.remainder = sheet;
  }

  drained(): void {
    // Files are written synchronously.
  }

  end(hasFailed: boolean): void {
    const only = this.count === 0 ? this.remainder : this.first;
    if (only) this.write(only, this.path);
    for (const { file, finish } of this.waiting.splice(0)) {
      if (hasFailed && file.replaces) file.discard();
      else finish();
    }
  }

  /** Jobs are numbered within their stream, so those of any stream but the first carry its number too. */
  private numbered({ stream, job }: Sheet): string {
    const [firstStream] = this.streams.keys();
    const extension = extname(this.path);
    const stem = this.path.slice(0, this.path.length - extension.length);
    return `${stem}-${stream === firstStream ? '' : `stream${stream}-`}${job}${extension}`;
  }

  private write(sheet: Sheet, path: string): void {
    const file = WholeFile.of(path, this.pngOf(sheet));
    const [name, { notices }] = [nameOf(sheet, this.streams), sheet];
    const finish = () => {
      file.finish();
      for (const notice of notices) tell(`${name}: ${notice}`);
      if (path !== this.path) tell(`wrote ${name} to ${path}`);
    };
    const isDue = this.isEndless && path !== this.path && !isInput(path, this.rule.inputs);
    if (isDue) finish();
    else this.waiting.push({ file, finish });
  }
}
