import { defineCollection, type Stored } from './defineCollection.js';

/** The version of the stored format that this code reads and writes. */
export const FORMAT_VERSION = 2;

/** The collection's one record. Version 0 is a database whose first set-up has begun and not ended. */
export interface Format extends Stored {
  readonly version: number;
}

export const formats = defineCollection<Format>({ name: 'format', fields: { version: Number } });
