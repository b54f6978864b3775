// Standard mode: elements wait in the line buffer until something prints it.
import { type Area, printWidthOf, type Settings } from '../dissectors/spec/settings.js';
import { MAX_ELEMENTS, type PrintBuffer } from './buffer.js';
import type { PrintContext } from './context.js';
import type { Block, PrintElement } from './elements.js';
import type { LinePiece, PrintedLine } from './events.js';
import { clipped, moved, placed } from './geometry.js';
import type { Roll } from './roll.js';

/** A line that wraps more often than this is a paragraph, and nobody is told of it. */
const MAX_ROWS = 6;

interface Wrapping {
  readonly pieces: LinePiece[];
  readonly room: number;
  readonly above: PrintElement | undefined;
  rows: number;
  /** What was left empty at the end of the last row. */
  gap: number;
}

/** How much of the width that a line leaves free goes to its left. */
const onLeft = (free: number, { align }: Settings): number =>
  align === 'left' ? 0 : align === 'centre' ? free >> 1 : free;

/** The line cut down to `area`, and then turned upside down within `frame`. Either may be left out. */
function clippedAndTurned(line: PrintedLine, area: Area | undefined, frame: Area | undefined): PrintedLine {
  const elements = line.elements.map((element) => {
    const shown = area ? clipped(element, area) : element;
    return frame ? placed(moved(shown, 0, -frame.y), 2, frame) : shown;
  });
  return { ...line, elements };
}

export class LineBuffer implements PrintBuffer {
  x = 0;
  isMidLine = false;
  /** Measured from the start of the line and from its baseline. */
  elements: PrintElement[] = [];
  /** A carriage return that did nothing has come since the last element. */
  endsInReturn = false;
  private ascent = 0;
  private descent = 0;
  private end = 0;
  private isOverfull = false;
  /** As the line's first element found them. */
  private settings: Settings | undefined = undefined;
  private wrapping: Wrapping | undefined = undefined;

  constructor(
    private readonly context: PrintContext,
    private readonly roll: Roll,
  ) {}

  width(): number {
    return printWidthOf(this.settings ?? this.context.settings, this.context.profile.model);
  }

  put(element: PrintElement, descent: number): void {
    element.x = this.x;
    element.y = descent - element.height;
    if (this.elements.length < MAX_ELEMENTS) this.elements.push(element);
    else if (!this.isOverfull) {
      this.isOverfull = true;
      this.context.listener.limitReached?.(element.source, 'line');
    }
    this.settings ??= this.context.settings;
    this.isMidLine = true;
    this.endsInReturn = false;
    this.ascent = Math.max(this.ascent, element.height - descent);
    this.descent = Math.max(this.descent, descent);
    this.x += element.width;
    this.end = Math.max(this.end, this.x);
  }

  putBlock({ width, height, elements }: Block, settings: Settings): void {
    if (this.elements.length > 0) this.newLine(settings.lineSpacing);
    for (const element of elements) element.x += this.x;
    this.print({ elements, width: this.x + width, kind: 'block' }, height, 0, settings);
    this.roll.feed(height);
    this.clear();
  }

  newLine(dots: number, isWrapped = false): void {
    const { settings, elements, ascent } = this;
    const height = ascent + this.descent;
    const wrapping = isWrapped || this.wrapping ? this.addRow() : undefined;
    if (settings) {
      const width = Math.max(this.end, this.x);
      this.print({ elements, width, kind: isWrapped ? 'wrapped' : 'line' }, height, ascent, settings);
    }
    // A thermal head cannot print a line without moving the paper by its height.
    this.roll.feed(dots < 0 ? dots : Math.max(dots, height));
    this.clear();
    if (isWrapped) this.wrapping = wrapping;
    else if (wrapping && wrapping.rows <= MAX_ROWS) this.context.listener.wrapped?.(wrapping);
  }

  advance(dots: number): void {
    this.roll.feed(dots);
  }

  clear(): void {
    if (this.elements.length > 0) this.elements = [];
    this.settings = this.wrapping = undefined;
    this.isMidLine = this.endsInReturn = this.isOverfull = false;
    this.x = this.end = this.ascent = this.descent = 0;
  }

  /** Adds what is waiting to the line that it is a part of, before it is aligned. */
  private addRow(): Wrapping {
    const line = this.wrapping ?? {
      pieces: [],
      room: this.width(),
      above: this.roll.lastInk,
      rows: 0,
      gap: 0,
    };
    const row = line.rows++;
    if (row >= MAX_ROWS) return line;
    let end = -line.gap;
    for (const element of this.elements) {
      line.pieces.push({ element, gap: element.x - end, row });
      end = element.x + element.width;
    }
    line.gap = this.x - end;
    return line;
  }

  /** Aligns the line between the margins, and puts it on the paper. Its elements are measured from `baseline`. */
  private print(line: PrintedLine, height: number, baseline: number, settings: Settings): void {
    const { roll } = this;
    const { model } = this.context.profile;
    const { elements, width } = line;
    const first = elements[0];
    // An area too narrow for one character grows to hold it: to the right, and then into the margin.
    let room = Math.max(printWidthOf(settings, model), first?.kind === 'text' ? first.pitch : 0);
    // It grows in the same way for an image that was given more room than the area has.
    if (width > room && elements.some((each) => each.kind === 'image' && each.room > room))
      room = Math.min(width, model.width);
    const left = Math.max(0, Math.min(settings.leftMargin, model.width - room));
    const indent = left + onLeft(Math.max(0, room - width), settings);
    const fits = width <= Math.min(room, model.width);
    for (const element of elements) {
      element.x += indent;
      element.y += roll.y + baseline;
    }
    if (fits && !settings.upsideDown) roll.print(line);
    else {
      const area = { x: left, y: roll.y, width: Math.min(room, model.width), height };
      const frame = { x: 0, y: roll.y, width: model.width, height };
      roll.print(clippedAndTurned(line, fits ? undefined : area, settings.upsideDown ? frame : undefined));
    }
  }
}
