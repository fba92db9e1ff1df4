import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import readWorkbook from 'read-excel-file/node';
import { reasonOf } from '../../errors/messages.js';
import { SetupError } from '../../errors/SetupError.js';
import { MAX_NUMBER_DIGITS } from '../../money/decimal.js';
import { inPages } from '../inPages.js';
import { decodeText, detectEncoding, FALLBACK_ENCODING } from './decodeText.js';
import type { Cell, Sheet, SheetRow } from './Sheet.js';
import { delimitedSheets, jsonLinesSheet } from './textSheets.js';

const ZIP = '504b0304';
const OLD_EXCEL = 'd0cf11e0';

/** The ways to read a file. Its contents decide what it is, and not its name. */
export async function openSheets(
  path: string,
  encoding: string | undefined,
  note: (text: string) => void,
): Promise<Sheet[]> {
  const head = await headOf(path);
  const signature = head.toString('hex', 0, 4);
  if (signature === ZIP) return worksheets(path);
  if (signature === OLD_EXCEL) throw new SetupError(`${path} is an old or protected workbook. Save it as xlsx or CSV.`);

  const chosen = encoding ?? (await detectEncoding(path, head));
  if (!encoding && chosen === FALLBACK_ENCODING)
    note(`The file is not UTF-8, and is read as ${chosen}. --encoding names another.`);
  const text = (): AsyncIterable<string> => decodeText(path, chosen);
  for await (const start of text()) {
    if (/^\s*\{\s*"/.test(start)) return [jsonLinesSheet(text)];
    break;
  }
  return delimitedSheets(text);
}

async function headOf(path: string): Promise<Buffer> {
  try {
    const file = await open(path);
    try {
      if (!(await file.stat()).isFile()) throw new Error('it is no regular file');
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(4096) });
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw new SetupError(`Cannot read ${path} (${reasonOf(error)}).`);
  }
}

async function worksheets(path: string): Promise<Sheet[]> {
  const workbook = await readWorkbook(path).catch((error: unknown) => {
    throw new SetupError(`${path} is no xlsx workbook that can be read (${reasonOf(error)}). Save it as xlsx or CSV.`);
  });
  return workbook.map(({ sheet, data }) => ({
    name: sheet,
    pages: () =>
      inPages(Readable.from(data.map((cells, index): SheetRow => ({ line: index + 1, cells: cells.map(cellOf) })))),
  }));
}

function cellOf(value: unknown): Cell {
  // A spreadsheet shows 15 digits, and the rest of a double is noise from its own arithmetic.
  if (typeof value === 'number') return Number.isInteger(value) ? value : Number(value.toPrecision(MAX_NUMBER_DIGITS));
  if (value instanceof Date) return value.toISOString().replace('T00:00:00.000Z', '');
  return typeof value === 'string' ? value.replace(/\r\n?/g, '\n') : typeof value === 'boolean' ? String(value) : '';
}
