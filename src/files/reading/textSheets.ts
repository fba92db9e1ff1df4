import { createInterface } from 'node:readline';
import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { guardText } from '../formulaGuard.js';
import { inPages } from '../inPages.js';
import { Problems } from '../Problems.js';
import type { Cell, Sheet, SheetRow } from './Sheet.js';

type Text = () => AsyncIterable<string>;

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROW_LENGTH = 2 ** 20;

export function delimitedSheets(text: Text): Sheet[] {
  return DELIMITERS.map((delimiter) => ({ pages: () => inPages(readDelimited(text, delimiter)) }));
}

async function* readDelimited(text: Text, delimiter: string): AsyncIterable<SheetRow> {
  let line = 1;
  let failure: Problems | undefined;
  const parser = parse({
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    // Such as the inches in `12" frame`.
    relax_quotes: true,
    ltrim: true,
    max_record_size: MAX_ROW_LENGTH,
  });
  try {
    for await (const cells of pipeline(Readable.from(text()), parser, () => undefined) as AsyncIterable<string[]>) {
      yield { line, cells };
      line += 1;
      for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    failure = Problems.of({ line, message: 'A quotation mark in this row or a later one is never closed.' });
  }
  if (failure) throw failure;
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
