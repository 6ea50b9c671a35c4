import { printWarnings } from '../app/exit.js';
import { resolveBindings } from '../app/resolve.js';
import { configError } from '../base/errors.js';
import type { ConfigDocument, FormatChoice } from '../base/format.js';
import { Binder } from '../bind/bind.js';
import type { Binding } from '../data/binding.js';
import { chooseFormat } from '../formats/formats.js';
import { buildDocument } from '../output/document.js';
import { failure, issuesOf } from '../output/problems.js';
import { isOmission, Report } from '../report/report.js';
import { PROFILE_SECTION } from '../tree/query.js';
import type { Tree } from '../tree/nodes.js';
import { checkLayer } from './check.js';
import { readAlone, refusingUnknownKeys } from './file.js';

/** A file in another format. It is refused if a key would be lost. */
export function convertFile(app: Tree, file: string, to: FormatChoice, secrets: boolean): string {
  const tree = refusingUnknownKeys(app, true);
  const { session, layer } = readAlone(tree, file);
  const { report, surroundings } = session;
  checkLayer(session, layer);
  report.keepErrors((problem) => !isOmission(problem));
  if (report.errors.length > 0) throw failure({ ...tree, name: file }, report);
  printWarnings(tree, issuesOf(tree, report, report.warnings));

  const plain = { ...tree, profileOption: undefined };
  const documentOf = (binding: Binding): ConfigDocument => {
    const root = resolveBindings({ ...session, report: new Report() }, [binding]);
    const build = (withSecrets: boolean): ConfigDocument =>
      buildDocument(plain, root, { secrets: withSecrets }, surroundings, 'conversion');
    const format = chooseFormat(to);
    if (!secrets && format.write(build(true)) !== format.write(build(false))) {
      throw configError('required', `${file} holds secrets: add --secrets to convert them too`);
    }
    return build(true);
  };
  const binder = new Binder(tree, new Report());
  const bound = binder.layer(layer, 0);
  const base = documentOf(bound.binding);
  if (bound.profiles.size === 0) return chooseFormat(to).write(base);
  const tables = Array.from(bound.profiles, ([name, parts]) => ({
    ...documentOf(binder.profile(bound, parts)),
    name,
    significant: true,
  }));
  return chooseFormat(to).write({
    ...base,
    tables: [...base.tables, { name: PROFILE_SECTION, entries: [], tables }],
  });
}
