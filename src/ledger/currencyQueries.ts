import type { Currency } from '../models/currency.js';
import { listById, type Page, type PageRequest, readPage } from '../reading/pages.js';
import type { Reader } from '../reading/Reader.js';
import { builtInCurrencies } from './currencies.js';

export async function readCurrency(reader: Reader, given: string): Promise<Omit<Currency, '_id'> | undefined> {
  const code = given.trim().toUpperCase();
  const builtIn = builtInCurrencies.get(code);
  return builtIn ? { code, decimals: builtIn.decimals } : reader.find(reader.models.currencies, 'code', code);
}

export function listCustomCurrencies(reader: Reader, request: PageRequest): Promise<Page<Currency>> {
  return readPage(listById(reader, reader.models.currencies, {}), request);
}
