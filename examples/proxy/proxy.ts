// A reverse proxy whose routers and services have names that its users choose.
import { defineApp, option, sectionList, sectionMap, t } from 'optlayer';

const app = defineApp({
  name: 'proxy',
  config: { default: 'proxy.toml' },
  env: { prefix: 'PROXY' },
  options: {
    routers: sectionMap({
      host: option(t.string, { required: true }),
      service: option(t.string, { required: true }),
    }),
    services: sectionMap({
      timeout: option(t.nullable(t.duration), { default: 30_000, unit: 's' }),
      servers: sectionList({ url: option(t.url, { required: true }) }, { required: true }),
    }),
  },
  check: ({ routers, services }) =>
    Object.entries(routers)
      .filter(([, { service }]) => !Object.hasOwn(services, service))
      .map(([name]) => ({ path: `routers.${name}.service`, message: 'names no service' })),
});

const { routers, services } = app.parseOrExit().values;
for (const [name, { host, service }] of Object.entries(routers)) {
  const { servers, timeout } = services[service]!;
  const hosts = servers.map(({ url }) => url.host).join(', ');
  console.log(
    `${name}: ${host} -> ${hosts} (${timeout === null ? 'no timeout' : `${timeout} ms`})`,
  );
}
