'use late';

import { type Dictionary, own } from '../base/objects.js';
import { tellObjections } from '../bind/variants.js';
import type { Binding } from '../data/binding.js';
import type { Surroundings } from '../host/paths.js';
import { layersOf } from '../merge/elements.js';
import { stackOf } from '../merge/options.js';
import { Report } from '../report/report.js';
import { type LeafNode, NONE, type SectionNode } from '../tree/nodes.js';
import { defaultOf } from '../tree/query.js';
import { evaluateOption } from './option.js';
import { Reading } from './reading.js';
import type { Member, Resolved } from './resolved.js';

/** Whether some layer sets a member of it, or gives its header or that of a section in it. */
export function isTouched(bindings: readonly Binding[], node: Member): boolean {
  if (node.kind === 'leaf') return stackOf(bindings, node).length > 0;
  if (node.kind === 'list') return layersOf(bindings, node).length > 0;
  // A variant is chosen by its tag, and its header says nothing of that.
  const hasHeader = !node.variants && bindings.some(({ headers }) => headers?.has(node));
  return hasHeader || node.children.some((child) => isTouched(bindings, child));
}

function markAbsent(resolved: Resolved, node: Member): void {
  (resolved.absent ??= new Set()).add(node);
  if (node.kind === 'section') {
    (resolved.chosen ??= new Map()).set(node, NONE);
    for (const child of node.children) markAbsent(resolved, child);
  } else if (node.kind === 'list')
    resolved.setList(node, { elements: NONE, data: undefined, kept: NONE, replaced: NONE });
  else
    resolved.outcomes[node.slot] = {
      value: undefined,
      stack: NONE,
      winners: NONE,
      base: undefined,
    };
}

/** The variant that these layers choose. What is wrong with the tag is told when it is evaluated. */
function variantFor(
  section: SectionNode,
  bindings: readonly Binding[],
  preset: Dictionary | undefined,
  surroundings: Surroundings,
): SectionNode | undefined {
  const tag = section.children[0] as LeafNode;
  const reading = new Reading(tag, tag.path, surroundings, new Report());
  const base = own(preset, tag.key) ?? defaultOf(tag);
  return section.variants!.get(
    evaluateOption(reading, stackOf(bindings, tag), base).value as string,
  );
}

/**
 * The members that an optional section or a variant has in this record, or `undefined` if it is not
 * there. The others are marked absent.
 */
export function presentMembers(
  resolved: Resolved,
  section: SectionNode,
  preset: Dictionary | undefined,
  { surroundings, report }: { readonly surroundings: Surroundings; readonly report: Report },
): readonly Member[] | undefined {
  const { bindings } = resolved;
  const { variants, children } = section;
  const chosen = variants && variantFor(section, bindings, preset, surroundings);
  for (const [index, binding] of variants ? bindings.entries() : []) {
    const known = variantFor(section, bindings.slice(0, index + 1), preset, surroundings);
    const [first] = variants!.values();
    tellObjections(report, binding, chosen ?? first!, !chosen || known !== chosen);
  }
  if (section.settings.optional && !preset && !isTouched(bindings, section))
    return void markAbsent(resolved, section);
  const members = variants ? (chosen?.children ?? children.slice(0, 1)) : children;
  for (const child of children) if (!members.includes(child)) markAbsent(resolved, child);
  (resolved.chosen ??= new Map()).set(section, members);
  return members;
}

/** A default that was written for one variant says nothing of another. */
export function presetFor(
  resolved: Resolved,
  section: SectionNode,
  preset: Dictionary,
): Dictionary | undefined {
  if (!section.variants) return preset;
  const tag = section.children[0] as LeafNode;
  const name = own(preset, tag.key) ?? (resolved.isDerived ? undefined : defaultOf(tag));
  const meant = section.variants.get(name as string);
  return !meant || meant.children === resolved.membersOf(section) ? preset : undefined;
}
