// The time from a write to etcd until every watcher has it: node bench/fleet.js [WATCHERS] [WRITES]
import { setMaxListeners } from 'node:events';
import { availableParallelism, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Etcd3 } from 'etcd3';
import { etcdSource } from '../dist/etcd.js';
import { defineApp, option, t } from '../dist/index.js';
import { watch } from '../dist/watch.js';
import { startCluster } from '../test/support/etcd.js';

const [watchers = 200, writes = 30] = process.argv.slice(2).map(Number);
const WARM_UP = 5;
const PREFIX = '/bench/';

const keys = Array.from({ length: 20 }, (_, index) => `key${index}`);
const app = defineApp({ options: Object.fromEntries(keys.map((key) => [key, option(t.int)])) });
const ending = new AbortController();
setMaxListeners(0, ending.signal);
const cluster = await startCluster();
const clients = [];
let round;

function connect() {
  // Without this, the clients of one process would share their connections.
  const grpcOptions = { 'grpc.use_local_subchannel_pool': 1 };
  clients.push(new Etcd3({ hosts: cluster.hosts, grpcOptions }));
  return clients.at(-1);
}

function onChange({ values }) {
  if (values.key0 === round.value && --round.waiting === 0) round.end();
}

async function timeWrite(writer, value) {
  const arrived = new Promise((end) => (round = { value, waiting: watchers, end }));
  const [start, usage] = [performance.now(), process.cpuUsage()];
  await Promise.all([writer.put(`${PREFIX}key0`).value(value).exec(), arrived]);
  const { user, system } = process.cpuUsage(usage);
  return { elapsed: performance.now() - start, processor: (user + system) / 1000 };
}

function summary(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.round(share * (sorted.length - 1))].toFixed(0);
  return `least ${at(0)}, median ${at(0.5)}, 90th percentile ${at(0.9)}, most ${at(1)} ms`;
}

try {
  await cluster.write(Object.fromEntries(keys.map((key) => [PREFIX + key, '0'])));
  for (let started = 0; started < watchers; started++) {
    const sources = [etcdSource({ client: connect(), prefix: PREFIX })];
    await watch(app, { argv: [], env: {}, sources, signal: ending.signal, onChange });
  }
  const writer = connect();
  const term = async () => Number((await cluster.ask((one) => one.maintenance.status())).raftTerm);
  const firstTerm = await term();
  const rounds = [];
  for (let value = 1; value <= WARM_UP + writes; value++) {
    await sleep(500);
    rounds.push(await timeWrite(writer, value));
  }
  const measured = rounds.slice(WARM_UP);
  console.log(`${watchers} watchers, ${writes} writes, Node ${process.version}`);
  console.log(`${availableParallelism()} cores, load average ${loadavg()[0].toFixed(1)}`);
  console.log(`elections meanwhile: ${(await term()) - firstTerm}`);
  console.log(`until all have it: ${summary(measured.map(({ elapsed }) => elapsed))}`);
  console.log(`processor time of all watchers: ${summary(measured.map((one) => one.processor))}`);
} finally {
  ending.abort();
  for (const client of clients) client.close();
  await cluster.remove();
}
