// The only way in which the report's markup is made. Any value that is not already markup is escaped.
import { safeText } from '../common/format.js';

class Markup {
  constructor(readonly source: string) {}
}

export type Html = Markup;
export type HtmlContent = Html | string | number | false | null | undefined | readonly HtmlContent[];

const escaped = (text: string) => safeText(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

function sourceOf(content: HtmlContent): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string' || typeof content === 'number') return escaped(String(content));
  return content ? content.map(sourceOf).join('') : '';
}

/**
 * A template whose values are escaped. The source's own line breaks and indentation shrink to a line
 * break.
 */
export const markup = (strings: TemplateStringsArray, ...values: HtmlContent[]): Html =>
  new Markup(strings.map((text, index) => text.replace(/\n\s+/g, '\n') + sourceOf(values[index])).join(''));

export const separated = (contents: readonly HtmlContent[], separator: HtmlContent): HtmlContent[] =>
  contents.map((content, index) => [index > 0 && separator, content]);
