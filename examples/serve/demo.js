// The three main uses, on the files in this folder.
import { Readable } from 'node:stream';
import { app } from './app.js';

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', () => process.exit());

const cwd = import.meta.dirname;

console.log('== Load: SERVE_DB_POOL_SIZE=50 serve --port 9000 -vv migrate --steps 3\n');
const settings = app.parse({
  cwd,
  env: { SERVE_DB_POOL_SIZE: '50' },
  argv: '--port 9000 -vv migrate --steps 3',
});
console.log(settings.explain());

console.log('\n== Generate: an annotated file of those settings\n');
console.log(settings.configToStr({ defaults: true, descriptions: true }));

console.log('== Stream: piped settings with two mistakes\n');
const piped = Readable.from(['port = 70', '000\ntimeout = 5\n']);
await app
  .parseFromStream(piped, { cwd, env: {}, name: 'piped.toml' })
  .catch((error) => console.log(error.message));
