import { type HydratedDocument, type Model } from 'mongoose';
/**
 * Optimistic locking for a model with a `version`: applies the changes and raises it, unless someone else's edit came
 * first. Gives the new document, or throws VERSION_CONFLICT or NOT_FOUND.
 */
export declare function updateVersioned<Document extends {
    version: number;
}>(model: Model<Document>, { id, expectedVersion }: {
    readonly id: unknown;
    readonly expectedVersion: number;
}, changes: Partial<Omit<Document, 'version'>>): Promise<HydratedDocument<Document>>;
