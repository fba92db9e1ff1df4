export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/startReplicaSet.js',
  globalTeardown: '<rootDir>/test/support/stopReplicaSet.js',
  // MongoDB has one fail point for the whole server, so the files take turns.
  maxWorkers: 1,
  testTimeout: 60_000,
};
