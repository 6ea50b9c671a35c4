import type { CommandNode, LeafNode, Tree } from '../../tree/nodes.js';
import { namesSecret } from '../../tree/secret-names.js';

/** Tells which arguments may be a secret that has come loose from its option. */
export class Suspects {
  /** The index of a word that follows a secret or an unknown option. */
  private next = -1;
  private mentioned: boolean | undefined;
  /** A secret's flag has no value of its own, so any word may be that value. */
  isAdrift = false;

  constructor(
    private readonly tree: Tree,
    private readonly args: readonly string[],
  ) {}

  /** An option or positional took `texts`, and reading goes on `at` this index. */
  took(leaf: LeafNode, texts: readonly string[] | undefined, at: number): void {
    if (!this.tree.hasSecrets) return;
    const last = texts?.at(-1);
    if (leaf.secret) this.next = at;
    if (leaf.secret && texts)
      this.isAdrift ||=
        last === undefined ||
        last === '=' ||
        this.isOneDashName(this.args[at - 1]!) ||
        (last === '' ? /^[^-]/.test(this.args[at] ?? '') : /^--?[a-z][a-z.-]*$/.test(last));
    else if (texts) this.isAdrift ||= texts.some((text) => this.isSecretFlag(text));
  }

  passedUnknown(flag: string, at: number): void {
    if (!this.tree.hasSecrets) return;
    this.next = at;
    this.isAdrift ||= this.isSecretFlag(flag) && this.args[at - 1] === flag;
  }

  /** Whether to keep a word that nothing takes out of its message. */
  hidesWord(at: number): boolean {
    if (this.next === at) return !!++this.next;
    this.mentioned ??=
      this.tree.hasSecrets &&
      (this.tree.leaves.some(({ role, secret }) => secret && role === 'positional') ||
        this.args.some((token) => this.isSecretFlag(token.split('=', 1)[0]!)));
    return this.mentioned;
  }

  /** Whether to keep an unknown option out of its message: a secret may start with a dash. */
  hidesOption(at: number, { positionals }: CommandNode): boolean {
    const isOdd =
      this.isAdrift || /^-+[^=]*[A-Z].*\d|^-+[^=]*\d[^=]*[A-Z]/.test(this.args[at]!.slice(0, 80));
    return (this.next === at && isOdd) || positionals.some(({ secret }) => secret);
  }

  /** `-password` is `-p` with a value, and the real one follows. */
  private isOneDashName(token: string): boolean {
    return /^-[a-z]{2}/.test(token) && this.isSecretFlag(token);
  }

  private isSecretFlag(token: string): boolean {
    // A lost space leaves it at the end of the word before.
    const flag = token
      .slice(Math.max(0, token.lastIndexOf('--')))
      .replace(/^[\u2010-\u2015\u2212]+/, '--');
    return /^-[\w.-]{1,80}$/.test(flag) && namesSecret(this.tree, flag);
  }
}
