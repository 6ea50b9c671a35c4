import { ConfigError, DefinitionError, type Issue, type Warning } from '../base/errors.js';
import { listFormats } from '../base/format-names.js';
import { isThenable } from '../base/objects.js';
import { printable, quote } from '../base/text.js';
import type { Layer } from '../data/data.js';
import type { Resolved } from '../evaluate/resolved.js';
import { formatNamed } from '../formats/formats.js';
import type { Terminal } from '../host/terminal.js';
import { writeConfig } from '../output/document.js';
import { renderHelp } from '../output/help/render.js';
import { failure, issuesOf } from '../output/problems.js';
import { dropConsequences } from '../report/consequences.js';
import { isOmission } from '../report/report.js';
import { callEach, callsOf } from './callbacks.js';
import { resolve } from './resolve.js';
import type { Session } from './session.js';
import { ParsedSettings } from './settings.js';

export interface Conclusion {
  readonly root: Resolved;
  readonly settings: ParsedSettings;
}

function answer(code: Issue['code'], text: string, warnings?: Warning[]): ConfigError {
  return new ConfigError([{ code, message: text }], text, warnings);
}

/** Help and the version are answered before any other source is read. */
export function answerEarly(session: Session, terminal?: () => Terminal): Session {
  const { tree } = session;
  const { requests } = session.argv;
  const help = requests.get('helpAll') ?? requests.get('help');
  if (help) {
    const { width, color = false } = terminal?.() ?? {};
    throw answer(
      'help',
      renderHelp(tree, help.command, { all: requests.has('helpAll'), color }, width),
    );
  }
  if (requests.has('version')) throw answer('version', printable(tree.settings.version!));
  return session;
}

/** Resolves the layers, whatever is wrong with them. */
export function evaluate(session: Session, layers: readonly Layer[]): Conclusion {
  session.review(layers);
  const root = resolve(session, layers);
  if (session.report.errors.length > 1) dropConsequences(session.report);
  return { root, settings: new ParsedSettings(session, root) };
}

function answerWithSettings(session: Session, { root, settings }: Conclusion): void {
  const {
    tree,
    surroundings,
    argv: { requests },
    report,
  } = session;
  const told = (): Warning[] => issuesOf(tree, report, [...report.warnings, ...report.errors]);
  if (requests.has('explainConfig')) throw answer('explain', settings.explain(), told());
  const print = requests.get('printConfig');
  if (!print) return;
  const { config } = tree.settings;
  const name = print.value?.toLowerCase();
  const format = name === undefined ? undefined : formatNamed(name, config);
  if (name !== undefined && !format) {
    report.fail({
      code: 'validation',
      message: `there is no format ${quote(name)} to print: use ${listFormats(config)}`,
    });
  } else if (report.errors.every(isOmission)) {
    const options = { defaults: 'active', ...(format && { format }) } as const;
    throw answer('print', writeConfig(tree, root, options, surroundings, 'display'), told());
  }
}

/** Gives the settings after their callbacks, or throws what is wrong with them. */
export function conclude(session: Session, layers: readonly Layer[]): Conclusion {
  const conclusion = evaluate(session, layers);
  const { root, settings } = conclusion;
  if (session.argv.requests.size > 0) answerWithSettings(session, conclusion);
  if (session.report.errors.length === 0) callEach(root, session.report);
  if (session.report.errors.length > 0) throw failure(session.tree, session.report);
  for (const call of callsOf('onComplete', root, settings)) call();
  for (const call of session.onSuccess) call();
  return conclusion;
}

export function concludeNow(session: Session): Conclusion {
  const layers = session.layers();
  if (!layers.some(isThenable)) return conclude(session, layers as Layer[]);
  void Promise.allSettled(layers);
  throw new DefinitionError('a source returned a promise: use parseAsync or run');
}

export async function concludeLater(session: Session, stream?: Layer): Promise<Conclusion> {
  return conclude(session, await Promise.all(session.layers(stream)));
}
