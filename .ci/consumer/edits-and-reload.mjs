import { defineApp, option, t } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { watch } from 'optlayer/watch';

const app = defineApp({ config: { default: 'app.toml' }, options: { port: option(t.int) } });
await watch(app, { onChange: console.log, onError: console.error });
await updateConfig(app, 'app.toml', { port: 1 });
