// One workload in a fresh process: prints its time, and how far it raised the peak of memory.
import { WORKLOADS } from './workloads.js';

const [library, workload, size, rounds] = process.argv.slice(2);
const work = await WORKLOADS[workload](library, Number(size));
const before = process.memoryUsage.rss();
const times = [];
let peak;
for (let round = 0; round < Number(rounds); round++) {
  const start = performance.now();
  await work();
  times.push(performance.now() - start);
  peak ??= process.resourceUsage().maxRSS * 1024;
}
const ms = times.sort((a, b) => a - b)[times.length >> 1];
console.log(JSON.stringify({ ms, peak, growth: peak - before }));
