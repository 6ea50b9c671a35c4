import { type ConfigItem, inputTexts } from '../../base/item.js';
import { describeOrigin } from '../../base/origin.js';
import { clip, MASK, printable, quote } from '../../base/text.js';
import { childrenOf, type Data, elementsOf, isText, keysOf } from '../../data/data.js';
import { textsIn } from '../../evaluate/lookup.js';
import type { Report, Veil } from '../../report/report.js';
import type { Tree } from '../../tree/nodes.js';
import { redact } from '../../tree/secret-names.js';
import { EmbeddedSecrets } from './embedded.js';
import { Ledger } from './ledger.js';
import { secretsOf } from './texts.js';
import { scrubber } from './scrub.js';
import { holdsSecret } from './hidden.js';

// Of a secret, this many characters in a row are too many to show.
const SHARED_RUN = 4;
// Each different message is compared with all of a secret; past so many, they are left out.
const MAX_VERDICTS = 20;
const SHOWN_ELEMENTS = 60;
/** Words, short numbers and punctuation: nothing that looks like quoted or decoded data. */
const PROSE = /^(?:(?:[A-Za-z][a-z'’]{0,19}|[A-Z]{2,5}\d{0,2}|\d{1,4})(?:[-\s,.:;!?()<>=/]+|$))+$/;

function echoes(message: string, texts: readonly string[]): boolean {
  const said = message.toLowerCase();
  const runs = Array.from(said.slice(SHARED_RUN - 1), (_, at) => said.slice(at, at + SHARED_RUN));
  return texts.some((text) => {
    const secret = text.trim().toLowerCase();
    if (secret.length < SHARED_RUN) return secret !== '' && said.includes(secret);
    return runs.some((run) => secret.includes(run));
  });
}

function show(data: Data): string {
  if (data.kind === 'table') return 'the table';
  if (data.kind === 'array')
    return `[${clip(elementsOf(data).slice(0, SHOWN_ELEMENTS).map(show).join(', '))}]`;
  const [text = ''] = textsIn(data);
  return /^[-+]?\.?\d[\w.]{0,40}$/.test(text) ? text : quote(text);
}

/** The one place that decides what of the input a message or an excerpt may repeat. */
export class Secrecy implements Veil {
  readonly ledger: Ledger;
  private readonly tainted = new Map<ConfigItem, boolean>();
  private texts: Set<string> | undefined;
  private readonly echoed = new Map<Data, Map<string, boolean>>();
  private embedded: EmbeddedSecrets | undefined;
  private scrub: ((message: string) => string) | undefined;

  constructor(
    readonly tree: Tree,
    private readonly report: Report,
  ) {
    this.ledger = new Ledger(tree, report);
  }

  /** Whether a value is a secret, may be one, or has one in it. */
  hides(data: Data): boolean {
    const { item } = data;
    if (item.sensitive || item.suspect) return true;
    if (!this.tree.hasSecrets) return false;
    const owner = this.ledger.ownerOf(item);
    // An alias or a copy may give a secret to another option too.
    if (!owner || owner.name.leaf.secret || (isText(data) && this.secretTexts().has(data.input)))
      return true;
    if (!this.tainted.has(item))
      this.tainted.set(
        item,
        holdsSecret(this.tree, data, owner.data, 'mentions') ||
          inputTexts(item.inputs).some((text) => this.longSecrets().areIn(text)),
      );
    const parts = data.kind === 'array' ? childrenOf(data) : undefined;
    return this.tainted.get(item)! || !!parts?.some((part) => this.hides(part));
  }

  name(data: Data): string {
    const { label, origin } = data.item;
    const owner = this.tree.hasSecrets ? this.ledger.ownerOf(data.item) : undefined;
    // The keys inside a secret are part of it.
    const keys = keysOf(owner?.name.leaf.secret ? owner.data : data);
    const shown = printable(clip(label ?? keys.join('.')));
    const isPlaced = origin.line !== undefined || origin.name === label;
    return isPlaced ? shown : `${shown} in ${printable(origin.name)}`;
  }

  place(data: Data): string {
    const { origin } = data.item;
    const where = origin.line === undefined ? '' : ` (${printable(describeOrigin(origin))})`;
    return this.name(data) + where;
  }

  showsKey({ item, layer }: Data): boolean {
    if (!this.tree.hasSecrets) return true;
    const owner = this.ledger.ownerOf(item);
    if (!owner) return this.ledger.isSurelyKey(item, layer);
    return !owner.name.leaf.secret || owner.data.kind !== 'table';
  }

  value(data: Data): string | undefined {
    return this.hides(data) ? undefined : show(data);
  }

  verdict(message: string, data: Data | undefined, derived?: unknown): string | undefined {
    const short = clip(message, 1000);
    if (!data || !this.hides(data)) return this.scrubbed(short);
    const made = typeof derived === 'object' || derived === undefined ? [] : [String(derived)];
    const whole = this.ledger.ownerOf(data.item)?.data ?? data;
    const isSafe =
      PROSE.test(short) &&
      !this.echoesWhole(short, whole) &&
      !echoes(short, [...textsIn(data), ...made]);
    return isSafe ? this.scrubbed(short) : undefined;
  }

  redact(text: string): string {
    return this.longSecrets().areIn(text) ? MASK : redact(this.tree, text, 'mentions');
  }

  /** The last net, for a secret that reached a message inside a key or a name. */
  withoutLongSecrets(message: string): string {
    return this.tree.hasSecrets ? this.longSecrets().scrub(message) : message;
  }

  private longSecrets(): EmbeddedSecrets {
    return (this.embedded ??= new EmbeddedSecrets(this.secretTexts()));
  }

  private echoesWhole(message: string, whole: Data): boolean {
    const known = this.echoed.get(whole) ?? new Map<string, boolean>();
    if (!known.has(message) && known.size < MAX_VERDICTS) {
      const keys = whole.kind === 'table' ? whole.members.map(({ key }) => key) : [];
      this.echoed.set(whole, known.set(message, echoes(message, [...textsIn(whole), ...keys])));
    }
    return known.get(message) ?? true;
  }

  /** The program's code can see all values, so any of its messages may repeat a secret. */
  private scrubbed(message: string): string {
    return (this.scrub ??= scrubber(this.secretTexts(), SHARED_RUN))(message);
  }

  private secretTexts(): Set<string> {
    return (this.texts ??= new Set(
      [...this.ledger.secretTexts(), ...secretsOf(this.tree, this.report).texts]
        .sort((a, b) => b.length - a.length)
        .filter(({ length }) => length >= SHARED_RUN),
    ));
  }
}
