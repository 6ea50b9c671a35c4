import type { CommandNode, GroupNode, Node } from './nodes.js';
import { enabledByDefault, findNearest } from './query.js';
import { mistake } from './settings-check.js';

/** Which groups and commands are on during one parse, as `onStart` callbacks decide. */
export class Switches {
  private overrides = new Map<Node, boolean>();
  private readonly started = new Set<Node>();
  private readonly afterUse = new Map<object, (node: Node) => boolean>();
  private readonly silent: boolean;

  /** A silent one calls no callback. */
  constructor(silent = false) {
    this.silent = silent;
  }

  readonly isOn = (node: Node): boolean => this.overrides.get(node) ?? enabledByDefault(node);

  /** `isOn` as it is now, whatever is switched later. */
  snapshot(): (node: Node) => boolean {
    const { overrides } = this;
    return (node) => overrides.get(node) ?? enabledByDefault(node);
  }

  /** Keeps the present state for the use of a command that `opening` began. */
  endUse(opening: object): void {
    this.afterUse.set(opening, this.snapshot());
  }

  atEndOf(opening: object): ((node: Node) => boolean) | undefined {
    return this.afterUse.get(opening);
  }

  hasStarted(node: Node): boolean {
    return this.started.has(node);
  }

  start(node: CommandNode | GroupNode, argumentsLeft: number): void {
    const { onStart } = node.settings;
    if (!onStart || this.silent) return;
    this.started.add(node);
    const turn = (on: boolean) => (key: string) => {
      const target = findNearest(node.kind === 'group' ? node.parent : node, key);
      if (target?.kind !== 'group' && target?.kind !== 'command')
        mistake(node.path, `onStart names "${key}", which is no group or command`);
      this.overrides = new Map(this.overrides).set(target, on);
    };
    onStart({ argumentsLeft, enable: turn(true), disable: turn(false) });
  }
}

/** Whether `node` and all the groups and sections around it pass `isOn`. */
export function isReachable(node: Node, isOn: (node: Node) => boolean): boolean {
  if (!isOn(node) || (node.parent?.kind === 'section' && !isReachable(node.parent, isOn)))
    return false;
  return node.memberOf.every((group) => isReachable(group, isOn));
}
