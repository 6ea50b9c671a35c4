import { ConfigError, DefinitionError, type Issue } from '../base/errors.js';
import { isThenable } from '../base/objects.js';
import { isOmission, type Problem, type Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import { fold, printable, quote } from '../base/text.js';
import { isFormatName } from '../formats/formats.js';
import type { Terminal } from '../host/terminal.js';
import { failure, toIssue, warningsOf } from '../output/errors.js';
import { renderHelp } from '../output/help/render.js';
import { resolve } from '../resolve/resolve.js';
import type { Resolved } from '../resolve/resolved.js';
import { callEach, callsOf } from './callbacks.js';
import type { Session } from './session.js';
import { ParsedSettings } from './settings.js';

export interface Conclusion {
  readonly root: Resolved;
  readonly settings: ParsedSettings;
}

function answer(code: Issue['code'], text: string, report?: Report): ConfigError {
  const warnings = report ? [...warningsOf(report), ...report.errors.map(toIssue<Issue>)] : [];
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

/** An option that a broken file does set is not missing: it was never reached. */
function dropConsequences(report: Report): void {
  const { errors, texts } = report;
  const broken = new Set(
    errors.flatMap(({ code, origin }) => (code === 'syntax' && origin ? origin.name : [])),
  );
  const words = new Set(
    [...broken].flatMap(
      (name) => fold(texts.get(name) ?? '').match(/[^\s=:.[\]{}"',]+(?=["']?\s*[=:])/g) ?? [],
    ),
  );
  if (words.size === 0) return;
  const isConsequence = ({ code, path = '' }: Problem): boolean =>
    code === 'required' && words.has(fold(path.split('.').at(-1)!));
  report.keepErrors((problem) => !isConsequence(problem));
}

/** Resolves the layers, whatever is wrong with them. */
export function evaluate(session: Session, layers: readonly Layer[]): Conclusion {
  const { tree, surroundings, report, argv } = session;
  const root = resolve(tree, layers, session);
  if (report.errors.length > 1) dropConsequences(report);
  return { root, settings: new ParsedSettings(tree, root, surroundings, report, argv.order) };
}

function answerWithSettings(
  { argv: { requests }, report }: Session,
  settings: ParsedSettings,
): void {
  if (requests.has('explainConfig')) throw answer('explain', settings.explain(), report);
  const print = requests.get('printConfig');
  if (!print) return;
  const format = print.value?.toLowerCase();
  if (format !== undefined && !isFormatName(format)) {
    report.fail({
      code: 'validation',
      message: `there is no format ${quote(format)} to print: use toml, ini or json`,
    });
  } else if (report.errors.every(isOmission)) {
    throw answer(
      'print',
      settings.configToStr({ defaults: 'active', ...(format && { format }) }),
      report,
    );
  }
}

/** Gives the settings after their callbacks, or throws what is wrong with them. */
export function conclude(session: Session, layers: readonly Layer[]): Conclusion {
  const conclusion = evaluate(session, layers);
  const { root, settings } = conclusion;
  answerWithSettings(session, settings);
  if (session.report.errors.length > 0) throw failure(session.tree, session.report);
  callEach(root);
  for (const call of callsOf('onComplete', root, settings)) call();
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
