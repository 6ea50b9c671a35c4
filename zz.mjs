import {parseDocument,Parser} from 'yaml';
for (const t of ['a: []: \n','a: []: x\n','a: [b]: x\nc: 1\n','a: {}: \nb: 1\n','a:\n- []:\n']) { const d=parseDocument(t); console.log(JSON.stringify(t),d.errors.map(e=>e.code),JSON.stringify(d.contents)) }
console.log(JSON.stringify([...new Parser().parse('a: []: x\n')]))
