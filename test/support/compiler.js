import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './processes.js';

/** Compiles files as a user's strict project does, against the built package. */
export function compile(files, more) {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    ...more,
  };
  const program = ts.createProgram(files, options);
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  return { program, checker: program.getTypeChecker(), errors };
}
