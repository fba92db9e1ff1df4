// For work outside a transaction, which must neither see nor make what a failover could roll back.
export const MAJORITY_READ = { readConcern: { level: 'majority' } } as const;
export const MAJORITY_WRITE = { writeConcern: { w: 'majority' } } as const;
