export default {
  roots: ['<rootDir>/test', '<rootDir>/src'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  // Imports name the .js file that a .ts file becomes. A package's own `x.json.js` is left alone.
  moduleNameMapper: { '^(\\.{1,2}/.*)(?<!\\.json)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/startReplicaSets.js',
  globalTeardown: '<rootDir>/test/support/stopReplicaSets.js',
  maxWorkers: 2,
  testTimeout: 60_000,
};
