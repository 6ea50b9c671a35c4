// A web app that is configured by variables alone, with no prefix.
import { defineApp, option, range, section, t } from 'optlayer';

const app = defineApp({
  name: 'web',
  env: { prefix: '', dotenv: ['.env', '.env.local'] },
  optionDefaults: { argv: false },
  options: {
    port: option(t.int, { default: 3000, check: range(1, 65535) }),
    databaseUrl: option(t.url, { required: true, secret: true }),
    // SMTP_PASSWORD is required once any SMTP_ variable is set.
    smtp: section(
      {
        host: option(t.string, { required: true }),
        password: option(t.string, { required: true, secret: true }),
      },
      { optional: true },
    ),
  },
});

const { port, databaseUrl, smtp } = app.parseOrExit().values;
console.log(
  `port ${port}, database on ${databaseUrl.hostname}, mail ${smtp ? `by ${smtp.host}` : 'off'}`,
);
