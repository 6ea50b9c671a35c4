import { app } from './app.js';

const { values, command } = app.parseOrExit();

if (command?.name === 'migrate') console.log(`migrating ${command.values.steps} steps`);
else console.log(`listening on ${values.port} with ${values.db.poolSize} connections`);
