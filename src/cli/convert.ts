import { fileLayer, sessionFor } from '../app/alone.js';
import { printWarnings } from '../app/exit.js';
import { resolveBindings } from '../app/resolve.js';
import type { Session } from '../app/session.js';
import { configError } from '../base/errors.js';
import type { Format } from '../base/format.js';
import type { ConfigDocument, ConfigTable } from '../base/document.js';
import { printable } from '../base/text.js';
import { Binder } from '../bind/bind.js';
import type { Binding } from '../data/binding.js';
import { childrenOf, type Data, isNull, isUnquoted, type Layer, statedIn } from '../data/data.js';
import { withProfile } from '../evaluate/profile.js';
import type { Resolved } from '../evaluate/resolved.js';
import { buildDocument } from '../output/document.js';
import { failure, issuesOf } from '../output/problems.js';
import { isOmission, Report } from '../report/report.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { sameValue } from '../values/plain.js';
import { holdsByteCounts, holdsNull } from '../values/type.js';
import { checkLayer } from './check.js';
import { coverageOf } from './coverage.js';
import { readAlone, refusingUnknownKeys } from './file.js';
import { wakeCommands } from './inspect.js';
import { verbatim } from './verbatim.js';

function resolveQuietly(session: Session, bindings: readonly Binding[]): Resolved {
  return resolveBindings({ ...session, report: new Report() }, bindings);
}

function withProfiles(base: ConfigDocument, profiles: readonly ConfigTable[]): ConfigDocument {
  if (profiles.length === 0) return base;
  // One key cannot be both a value and a table, and any letter case reads.
  const entries = base.entries.map((entry) =>
    entry.name === PROFILE_SECTION ? { ...entry, name: 'Profile' } : entry,
  );
  const own = base.tables.find(({ name }) => name === PROFILE_SECTION);
  const tables = [...(own?.tables ?? []), ...profiles];
  const others = base.tables.filter((table) => table !== own);
  return {
    ...base,
    entries,
    tables: [...others, { name: PROFILE_SECTION, entries: [], ...own, tables }],
  };
}

function documentOf(session: Session, layer: Layer, secrets: boolean): ConfigDocument {
  const { tree, surroundings } = session;
  const plain = { ...tree, profileOption: undefined };
  const build = (binding: Binding): ConfigDocument =>
    buildDocument(
      plain,
      resolveQuietly(session, [binding]),
      { secrets },
      surroundings,
      'conversion',
    );
  const binder = new Binder(tree, new Report());
  const bound = binder.layer(layer, 0);
  const profiles = Array.from(bound.profiles, ([name, parts]) => ({
    ...build(binder.profile(bound, parts)),
    name,
    verbatim: true,
    significant: true,
  }));
  return withProfiles(build(bound.binding), profiles);
}

/** The values and commands that a file gives under each of its profiles, and under none. */
function meaningsOf(session: Session, layer: Layer): Map<string, unknown> {
  const binder = new Binder(session.tree, new Report());
  const bound = binder.layer(layer, 0);
  const valuesOf = ({ holder, values, triggers, uses }: Resolved): unknown => [
    holder.key,
    triggers.length > 0,
    values,
    uses.map(valuesOf),
  ];
  const meanings = ['', ...bound.profiles.keys()].map((name) => {
    const root = resolveQuietly(session, withProfile(binder, [bound], name));
    wakeCommands(session.tree, root, session);
    return [name, valuesOf(root)] as const;
  });
  return new Map(meanings);
}

function keysOf({ tree }: Session, layer: Layer): string[] {
  const binder = new Binder(tree, new Report());
  const bound = binder.layer(layer, 0);
  const profiles = [...bound.profiles].flatMap(([name, parts]) =>
    coverageOf(binder.profile(bound, parts), tree.root, `${name} `),
  );
  return [...coverageOf(bound.binding, tree.root), ...profiles];
}

/** How a value with a variable, which is carried over as text, would come to mean something else. */
function typeLoss({ type }: LeafNode, data: Data, format: Format): string | undefined {
  const values = statedIn(data).filter((part) => !childrenOf(part));
  const open = values.filter(({ item }) => item.failure);
  const isTyped = (part: Data): boolean => part.kind === 'scalar' && isUnquoted(part);
  if (open.length === 0) return undefined;
  if (holdsNull(type) && open.some(isTyped))
    return 'has a variable without quotes, which would become text';
  if (
    type.shape === 'scalar' &&
    type.isJson &&
    values.some((part) => part.kind === 'array' || isTyped(part) || isNull(part))
  )
    return 'has a variable, beside which its other values would become text';
  const isRecounted = holdsByteCounts(type) && !open[0]!.item.binaryUnits !== !format.binaryUnits;
  return isRecounted ? 'has a variable, in which K, M and G would count otherwise' : undefined;
}

function refuseUntypedVariables({ report }: Session, file: string, format: Format): void {
  const visit = (binding: Binding): void => {
    for (const { data, name } of binding.options.flat().filter((said) => !!said)) {
      const loss = typeLoss(name.leaf, data, format);
      if (loss)
        throw configError('conversion', `${name.leaf.path} in ${file} ${loss}: convert it by hand`);
    }
    binding.inner().forEach(visit);
  };
  report.bindings.forEach(visit);
}

/** A file in another format. It is refused if a key would be lost, or would mean something else. */
export function convertFile(app: Tree, file: string, format: Format, secrets: boolean): string {
  const tree = refusingUnknownKeys(app, true);
  const { session, layer: written } = readAlone(tree, file);
  const { layer, signature, write } = verbatim(tree, written);
  const { report } = session;
  checkLayer(session, layer);
  report.keepErrors((problem) => !isOmission(problem));
  if (report.errors.length > 0) throw failure({ ...tree, name: file }, report);
  printWarnings(tree, issuesOf(tree, report, report.warnings));

  refuseUntypedVariables(session, file, format);
  const document = documentOf(session, layer, true);
  if (!secrets && !sameValue(document, documentOf(session, layer, false)))
    throw configError('required', `${file} holds secrets: add --secrets to convert them too`);
  const text = write(format, document);
  const again = sessionFor(tree, process.cwd());
  const copy = verbatim(
    tree,
    fileLayer(again, () => Buffer.from(text), file, format),
  );
  const found = meaningsOf(again, copy.layer);
  for (const [profile, meaning] of meaningsOf(session, layer)) {
    if (sameValue([meaning, signature], [found.get(profile), copy.signature])) continue;
    const where = profile === '' ? '' : ` under the profile ${printable(profile)}`;
    throw configError(
      'conversion',
      `${file} would mean something else${where} once converted: convert it by hand`,
    );
  }
  const kept = new Set(keysOf(again, copy.layer));
  if (keysOf(session, layer).every((key) => kept.has(key))) return text;
  throw configError(
    'conversion',
    `${file} would mean something else beside other layers once converted: convert it by hand`,
  );
}
