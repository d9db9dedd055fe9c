import { visible } from '../../util/escape.ts';

/** Markup. Any other value that is put into it is escaped. */
export class Html {
  constructor(readonly text: string) {}
}

type Piece = Html | string | number | false | undefined | Piece[];

export function html(parts: TemplateStringsArray, ...values: Piece[]): Html {
  return new Html(parts.map((part, i) => part + render(values[i])).join(''));
}

function render(value: Piece): string {
  if (value instanceof Html) return value.text;
  if (Array.isArray(value)) return value.map(render).join('');
  if (value === false || value === undefined) return '';
  return visible(String(value)).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
