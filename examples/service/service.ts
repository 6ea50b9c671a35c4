// A service with a file for each mode, and a store that is one of two kinds.
import { defineApp, option, t, variant } from 'optlayer';

const app = defineApp({
  name: 'service',
  config: { files: ['config/default.toml', 'config/{mode}.toml'], expand: true },
  env: { prefix: 'SERVICE' },
  options: {
    mode: option(t.string, { env: ['SERVICE_MODE', 'NODE_ENV'], default: 'development' }),
    port: option(t.int, { default: 3000 }),
    publicUrl: option(t.string),
    store: variant(
      'kind',
      {
        memory: { maxSize: option(t.size, { default: 64_000_000 }) },
        s3: {
          bucket: option(t.string, { required: true }),
          accessKey: option(t.string, { required: true, secret: true }),
        },
      },
      { default: 'memory' },
    ),
  },
  derive: ({ port }) => ({ publicUrl: `http://localhost:${port}` }),
});

const { mode, publicUrl, store } = app.parseOrExit().values;
const place =
  store.kind === 's3' ? `the bucket ${store.bucket}` : `${store.maxSize} bytes of memory`;
console.log(`${mode}: ${new URL(publicUrl).host} stores in ${place}`);
