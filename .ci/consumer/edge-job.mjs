// The job of a program that has neither Node's modules nor its globals.
import { defineApp, option, t, textSource } from 'optlayer';
import { yaml } from 'optlayer/yaml';

function check(what, holds) {
  if (!holds) throw new Error(`wrong: ${what}`);
}

export async function edgeJob() {
  const app = defineApp({
    name: 'edge',
    env: { prefix: 'EDGE' },
    options: {
      port: option(t.int),
      host: option(t.string),
      root: option(t.path),
      since: option(t.date),
      key: option(t.bytes),
    },
  });
  const { values } = app.parse({
    argv: '--port 81',
    env: { EDGE_HOST: 'pg' },
    cwd: '/srv/app',
    sources: [
      textSource('root = "../www"\nsince = 2026-03-04'),
      textSource('key: !!binary AAE=', { format: yaml() }),
    ],
  });
  check('layers', values.port === 81 && values.host === 'pg');
  check('a path', values.root === '/srv/www');
  check('a date', values.since.getUTCDate() === 4);
  check('bytes', values.key.join() === '0,1');

  const utf16 = Uint16Array.from('\ufeffhost = "é"', (character) => character.charCodeAt(0));
  const streamed = await app.parseFromStream(new Blob([utf16]).stream(), { env: {}, cwd: '/' });
  check('a stream', streamed.values.host === 'é');
  check('writing', streamed.configToStr().trim() === 'host = "é"');
  check('help', app.help().includes('--port'));

  let failure;
  try {
    app.parse({ argv: '--prot 1', env: {}, cwd: '/' });
  } catch (error) {
    failure = error;
  }
  check('an error', failure?.exitCode === 109 && failure.message.includes('did you mean --port'));
}
