import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Etcd3 } from 'etcd3';

export const hasEtcd = !spawnSync('etcd', ['--version']).error;

const PATIENCE_MS = 45_000;

async function freeUrls(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const urls = servers.map((server) => `http://127.0.0.1:${server.address().port}`);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return urls;
}

/** Three members on loopback, with their data in a temporary folder. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'optlayer-etcd-'));
  const urls = await freeUrls(6);
  const members = [0, 1, 2].map((at) => ({ name: `m${at}`, url: urls[at], peer: urls[at + 3] }));
  const hosts = members.map(({ url }) => url);
  const killAll = () => members.forEach(({ child }) => child?.kill('SIGKILL'));
  process.on('exit', killAll);

  function launch({ name, url, peer }) {
    const flags = {
      name,
      'data-dir': join(folder, name),
      'listen-client-urls': url,
      'advertise-client-urls': url,
      'listen-peer-urls': peer,
      'initial-advertise-peer-urls': peer,
      'initial-cluster': members.map((member) => `${member.name}=${member.peer}`).join(),
    };
    const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
    return spawn('etcd', args, { stdio: 'ignore', env: { PATH: process.env.PATH } });
  }

  /** Repeats a request, each time with a new client, until it succeeds. */
  async function ask(request, among = members.filter(({ child }) => child)) {
    for (const end = Date.now() + PATIENCE_MS; ; await sleep(50)) {
      const client = new Etcd3({
        hosts: among.map(({ url }) => url),
        defaultCallOptions: () => ({ deadline: Date.now() + 3000 }),
      });
      try {
        return await request(client);
      } catch (error) {
        if (Date.now() > end) throw error;
      } finally {
        client.close();
      }
    }
  }

  async function start() {
    for (const member of members) member.child ??= launch(member);
    for (const member of members) await ask((client) => client.get('ready').exec(), [member]);
  }

  async function kill(some = members) {
    for (const member of some.filter(({ child }) => child)) {
      const { child } = member;
      member.child = undefined;
      if (child.kill('SIGKILL')) await once(child, 'exit');
    }
  }

  async function leader() {
    for (;;) {
      for (const member of members.filter(({ child }) => child)) {
        const status = await ask((client) => client.maintenance.status(), [member]);
        if (status.leader === status.header.member_id) return member;
      }
    }
  }

  /** Sets keys in one transaction, and deletes those whose value is `undefined`. */
  const write = (pairs, among) =>
    ask(async (client) => {
      const steps = Object.entries(pairs).map(([key, value]) =>
        (value === undefined ? client.delete().key(key) : client.put(key).value(value)).op(),
      );
      return client.kv.txn({ success: await Promise.all(steps) });
    }, among);

  async function remove() {
    await kill();
    process.off('exit', killAll);
    rmSync(folder, { recursive: true, force: true });
  }

  await start().catch(async (error) => {
    await remove();
    throw error;
  });
  return { members, hosts, ask, start, kill, leader, write, remove };
}
