import { defineApp, option, t } from 'optlayer';

console.log(defineApp({ options: { port: option(t.int) } }).parseOrExit().values);
