import { defineApp, option, t } from 'optlayer';

const port: number = 80;
export const app = defineApp({ name: 'app', options: { port: option(t.int, { default: port }) } });
