import { edgeJob } from './edge-job.mjs';

await edgeJob();
console.log('ok');
