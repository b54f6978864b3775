// The only way in which the report's markup is made. Whatever is not already markup is text.
import { safeText } from '../common/format.js';

class Markup {
  constructor(readonly source: string) {}
}

export type Html = Markup;
export type Content = Html | string | number | false | null | undefined | readonly Content[];

const escaped = (text: string) => safeText(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string' || typeof content === 'number') return escaped(String(content));
  return content ? content.map(sourceOf).join('') : '';
}

/** A template whose values are escaped. The source's own line breaks and indentation shrink to a line break. */
export const markup = (strings: TemplateStringsArray, ...values: Content[]): Html =>
  new Markup(strings.map((text, index) => text.replace(/\n\s+/g, '\n') + sourceOf(values[index])).join(''));

export const separated = (contents: readonly Content[], separator: Content): Content[] =>
  contents.map((content, index) => [index > 0 && separator, content]);
