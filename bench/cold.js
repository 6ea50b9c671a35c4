// One cold start: prints the milliseconds from before the import to the resolved values.
import * as job from './job.js';

const start = performance.now();
const { load } = await import(`./stacks/${process.argv[2]}.js`);
const values = await load(job);
const elapsed = performance.now() - start;
job.checkAnswer(values);
console.log(elapsed);
