export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  runtime: '<rootDir>/test/support/runtime.cjs',
  setupFiles: ['<rootDir>/test/support/shareGlobals.ts'],
  globalSetup: '<rootDir>/test/support/startReplicaSets.js',
  globalTeardown: '<rootDir>/test/support/stopReplicaSets.js',
  maxWorkers: 3,
  testTimeout: 60_000,
};
