// These become calls of `require`, which is where test runners put their mocks.
export { default as fs } from 'node:fs';
export { default as path } from 'node:path';
