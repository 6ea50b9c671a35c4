// A script of shapes, from the command line or from a file:
//   node draw.js circle 4.4 circle 10.7 rectangle 4 4 ++ triangle 4.5
//   node draw.js --config shapes.toml
import { command, defineApp, positional, positive, t } from 'optlayer';

const length = (description) =>
  positional(t.float, { required: true, check: positive, description });
let total = 0;

const shape = (name, options, area) =>
  command({
    description: `Draw a ${name}`,
    repeatable: true,
    options,
    onComplete: (values) => (total += area(values)),
    run: (values) => console.log(`${name} with area ${area(values).toFixed(1)}`),
  });

const app = defineApp({
  name: 'draw',
  config: {},
  configurable: true,
  requireCommands: [1, null],
  commands: {
    circle: shape(
      'circle',
      { radius: length('Its radius') },
      ({ radius }) => Math.PI * radius ** 2,
    ),
    rectangle: shape(
      'rectangle',
      { width: length('Its width'), height: length('Its height') },
      ({ width, height }) => width * height,
    ),
    triangle: shape(
      'triangle',
      { side: length('Each of its sides') },
      ({ side }) => (Math.sqrt(3) / 4) * side ** 2,
    ),
  },
  run: () => console.log(`total area ${total.toFixed(1)}`),
});

await app.run();
