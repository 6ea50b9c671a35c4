import { printWarnings } from '../app/exit.js';
import { configError } from '../base/errors.js';
import type { ConfigDocument, FormatChoice } from '../base/format.js';
import { isOmission, Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import { chooseFormat } from '../formats/formats.js';
import { buildDocument } from '../output/document.js';
import { failure, warningsOf } from '../output/errors.js';
import { applyProfile, PROFILE_SECTION, profileNames } from '../resolve/profiles.js';
import { resolve } from '../resolve/resolve.js';
import type { Tree } from '../tree/nodes.js';
import { checkLayer } from './check.js';
import { readAlone, refusingUnknownKeys } from './file.js';

/** A file in another format. It is refused if a key would be lost. */
export function convertFile(app: Tree, file: string, to: FormatChoice, secrets: boolean): string {
  const tree = refusingUnknownKeys(app, true);
  const { session, layer } = readAlone(tree, file);
  const { report, surroundings } = session;
  checkLayer(tree, session, layer);
  report.keepErrors((problem) => !isOmission(problem));
  if (report.errors.length > 0) throw failure({ ...tree, name: file }, report);
  printWarnings(tree, warningsOf(report));

  const plain = { ...tree, profileOption: undefined };
  const documentOf = (part: Layer): ConfigDocument => {
    const root = resolve(plain, [part], { ...session, report: new Report() });
    const build = (withSecrets: boolean): ConfigDocument =>
      buildDocument(plain, root, { secrets: withSecrets }, surroundings, 'conversion');
    const format = chooseFormat(to);
    if (!secrets && format.write(build(true)) !== format.write(build(false))) {
      throw configError('required', `${file} holds secrets: add --secrets to convert them too`);
    }
    return build(true);
  };
  if (!tree.profileOption) return chooseFormat(to).write(documentOf(layer));
  const base = documentOf(applyProfile([layer], undefined)[0]!);
  const tables = profileNames([layer]).map((name) => ({
    ...documentOf(applyProfile([layer], name)[1]!),
    name,
    significant: true,
  }));
  return chooseFormat(to).write({
    ...base,
    tables: [...base.tables, { name: PROFILE_SECTION, entries: [], tables }],
  });
}
