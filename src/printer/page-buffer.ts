// Page mode: elements are put anywhere in an area, in any of four directions, and printed together.
import { type Area, printWidthOf } from '../dissectors/spec/settings.js';
import { MAX_ELEMENTS, type PrintBuffer } from './buffer.js';
import type { PrintContext } from './context.js';
import { type Block, hasInk, type PrintElement } from './elements.js';
import { bottomOf, clipped, moved, overlap, placed, turnsOf, visiblePart } from './geometry.js';
import type { Roll } from './roll.js';

/** What is left of `box` above, below and beside `hole`. */
function around(box: Area, hole: Area): Area[] {
  const cut = overlap(box, hole);
  const right = cut.x + cut.width;
  return [
    { ...box, height: cut.y - box.y },
    { ...box, y: bottomOf(cut), height: bottomOf(box) - bottomOf(cut) },
    { ...cut, x: box.x, width: cut.x - box.x },
    { ...cut, x: right, width: box.x + box.width - right },
  ].filter(({ width, height }) => width > 0 && height > 0);
}

export class PageBuffer implements PrintBuffer {
  x = 0;
  isMidLine = false;
  /** Measured from the page's top left corner. */
  elements: PrintElement[] = [];
  /** The first so many elements were on the page when it was last printed. */
  private printedCount = 0;
  /** Until a command sets the baseline, lines hang from `y` as they do in standard mode. */
  private isBaseline = false;
  private y = 0;
  private lineHeight = 0;
  /** The lowest edge of the areas that have been used. */
  private bottom = 0;
  private isOverfull = false;

  constructor(
    private readonly context: PrintContext,
    private readonly roll: Roll,
  ) {}

  width(): number {
    return printWidthOf(this.context.settings, this.context.profile.model);
  }

  /** A new area or direction starts again at its corner. */
  home(): void {
    this.x = this.y = this.lineHeight = 0;
    this.isBaseline = this.isMidLine = false;
  }

  moveDown(dots: number, isRelative: boolean): void {
    const y = isRelative ? this.y + dots : dots;
    if (y < 0 || y > this.height()) return;
    this.y = y;
    this.isBaseline ||= !isRelative;
  }

  put(element: PrintElement, descent: number): void {
    this.place({ width: element.width, height: element.height, elements: [element] }, descent);
    this.isMidLine = true;
  }

  putBlock(block: Block): void {
    this.place(block, 0);
  }

  newLine(dots: number): void {
    this.advance(this.isBaseline || dots < 0 ? dots : Math.max(dots, this.lineHeight));
    this.x = this.lineHeight = 0;
    this.isMidLine = false;
  }

  advance(dots: number): void {
    this.y = Math.max(0, this.y + dots);
  }

  /** What has been put on the page since it was last printed. */
  unprinted(): PrintElement[] {
    return this.elements.slice(this.printedCount);
  }

  /** Erases the current area, which may cut an element into parts. */
  erase(isWholePage = false): void {
    if (isWholePage) this.elements = [];
    const printed = this.elements.slice(0, this.printedCount);
    const unprinted = this.unprinted();
    this.elements = [];
    this.isMidLine = false;
    this.addOutsideArea(printed);
    this.printedCount = this.elements.length;
    this.addOutsideArea(unprinted);
  }

  print(): void {
    const { roll, context } = this;
    const elements = this.elements.map((element) => moved(element, 0, roll.y));
    roll.print({ elements, width: context.profile.model.width, kind: 'page' });
    roll.feed(Math.max(this.bottom, bottomOf(context.settings.pageArea)));
    this.printedCount = elements.length;
    this.isMidLine = false;
  }

  clear(): void {
    this.home();
    if (this.elements.length > 0) this.elements = [];
    this.isOverfull = false;
    this.bottom = this.printedCount = 0;
  }

  /** The length of the area, across its lines. */
  private height(): number {
    const { pageArea, pageDirection } = this.context.settings;
    return pageArea[pageDirection % 2 ? 'width' : 'height'];
  }

  private place({ width, height, elements }: Block, descent: number): void {
    const { pageArea, pageDirection } = this.context.settings;
    const top = this.isBaseline ? Math.max(0, this.y + descent - height) : this.y;
    const room = this.height();
    for (const element of elements) {
      const onPage = clipped(
        placed(moved(element, this.x, top), turnsOf(-pageDirection), pageArea),
        pageArea,
      );
      const part = visiblePart(onPage);
      if (element.width === 0 || part.width * part.height > 0) this.add(onPage);
      if (!hasInk(element)) continue;
      const lost = Math.min(element.height, top + bottomOf(element) - room);
      if (lost > 0) this.context.listener.overran?.({ element, lost, room });
    }
    this.bottom = Math.max(this.bottom, bottomOf(pageArea));
    this.lineHeight = Math.max(this.lineHeight, height);
    this.x += width;
  }

  private addOutsideArea(elements: readonly PrintElement[]): void {
    const { pageArea } = this.context.settings;
    for (const element of elements) {
      const part = visiblePart(element);
      const { width, height } = overlap(part, pageArea);
      if (!width || !height) this.add(element);
      else for (const rest of around(part, pageArea)) this.add(clipped(element, rest));
    }
  }

  private add(element: PrintElement): void {
    if (this.elements.length < MAX_ELEMENTS) this.elements.push(element);
    else if (!this.isOverfull) {
      this.isOverfull = true;
      this.context.listener.limitReached?.(element.source, 'page');
    }
  }
}
