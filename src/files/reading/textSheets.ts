import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { parse } from 'csv-parse';
import { guardText } from '../formulaGuard.js';
import { inPages } from '../inPages.js';
import { Problems } from '../Problems.js';
import type { Cell, Sheet, SheetRow } from './Sheet.js';

type Text = () => AsyncIterable<string>;

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROW_LENGTH = 2 ** 20;

export function delimitedSheets(text: Text): Sheet[] {
  return DELIMITERS.map((delimiter) => ({ delimiter, pages: () => readDelimited(text, delimiter) }));
}

/** The rows before a fault come first: under a wrong delimiter they are all that is looked at. */
async function* readDelimited(text: Text, delimiter: string): AsyncIterable<SheetRow[]> {
  const rows: SheetRow[] = [];
  let line = 1;
  const parser = parse({
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    // Such as the inches in `12" frame`.
    relax_quotes: true,
    trim: true,
    max_record_size: MAX_ROW_LENGTH,
    on_record(cells) {
      rows.push({ line: line++, cells });
      for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      return null;
    },
  }).on('error', () => undefined);

  let failure: unknown;
  for await (const chunk of text()) {
    failure = await new Promise((written) => parser.write(chunk, written));
    if (failure) break;
    yield rows.splice(0);
  }
  failure ??= await new Promise((ended) => parser.end(ended as () => void));
  yield rows;
  if (failure)
    throw Problems.of({ line, message: 'A quotation mark in this row is never closed, or is out of place.' });
}

/** Every name that any line has is a column. */
export function jsonLinesSheet(text: Text): Sheet {
  async function* objects(): AsyncIterable<[number, Record<string, unknown>]> {
    let line = 0;
    for await (const json of createInterface({ input: Readable.from(text()) })) {
      line += 1;
      if (json.trim() !== '') yield [line, parseObject(json, line)];
    }
  }

  async function* rows(): AsyncIterable<SheetRow> {
    const names = new Set<string>();
    for await (const [, object] of objects()) for (const name of Object.keys(object)) names.add(name);
    yield { line: 0, cells: [...names] };
    for await (const [line, object] of objects()) yield { line, cells: [...names].map((name) => cellOf(object[name])) };
  }

  return { decimalMark: 'point', pages: () => inPages(rows()) };
}

function parseObject(json: string, line: number): Record<string, unknown> {
  try {
    if (json.trimStart().startsWith('{')) return JSON.parse(json) as Record<string, unknown>;
  } catch {
    // Reported below.
  }
  throw Problems.of({ line, message: 'Each line of JSON Lines must be one object.' });
}

/** JSON needs no guard against formulas, and gets one here only because every cell later loses it. */
function cellOf(value: unknown): Cell {
  if (typeof value === 'string') return guardText(value);
  return typeof value === 'number' ? value : value === undefined || value === null ? '' : JSON.stringify(value);
}
