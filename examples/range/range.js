// Like seq, what its arguments mean depends on how many there are:
//   node range.js LAST
//   node range.js FIRST STEP LAST
import { defineApp, positional, positive, t } from 'optlayer';

const app = defineApp({
  name: 'range',
  usage: 'range <last>\nrange <first> <step> <last>',
  options: {
    first: positional(t.int, { required: true, default: 1 }),
    step: positional(t.int, { required: true, default: 1, check: positive }),
    last: positional(t.int, { required: true }),
  },
  groups: {
    stepping: { members: ['first', 'step'], enabled: false, title: 'With three arguments' },
  },
  onStart({ argumentsLeft, enable }) {
    if (argumentsLeft > 1) enable('stepping');
  },
});

const { first, step, last } = app.parseOrExit().values;
for (let number = first; number <= last; number += step) console.log(number);
