'use late';

import { fill, padTo, printableLines, widthOf, wrap } from '../../base/layout.js';
import { printable } from '../../base/text.js';
import type {
  HelpEntry,
  HelpOptions,
  HelpPage,
  HelpPart,
  HelpSection,
  HelpSettings,
} from '../../definition/help.js';
import type { CommandNode, Tree } from '../../tree/nodes.js';
import { isOffered } from '../../tree/query.js';
import { label } from './entries.js';
import { buildPage, helpSettingsOf } from './page.js';

const USUAL_WIDTH = 80;
const WIDEST = 100;
const NARROWEST_TEXT = 16;
const INDENT = '  ';
const GAP = 2;
const STYLES = { heading: 1, note: 2, term: 36 };

class Renderer {
  private readonly width: number;
  private readonly column: number;

  constructor(
    private readonly page: HelpPage,
    private readonly settings: HelpSettings,
    private readonly options: HelpOptions,
  ) {
    this.width = Math.max(NARROWEST_TEXT + 8, options.width ?? USUAL_WIDTH);
    const entries = [...page.positionals, ...page.options, ...page.commands].flatMap(
      (section) => section.entries,
    );
    const ends = entries.map((entry) => INDENT.length + widthOf(this.term(entry)) + GAP);
    const fitting = ends
      .filter((end) => end <= (this.width * 2) / 5)
      .reduce((a, b) => Math.max(a, b), 8);
    this.column = Math.min(settings.columnWidth ?? fitting, this.width - NARROWEST_TEXT);
  }

  render(): string {
    const { page, settings } = this;
    const sections = (all: readonly HelpSection[]): string =>
      all.map((section) => this.section(section)).join('\n\n');
    const texts: Record<HelpPart, string> = {
      usage: this.usage(),
      description: this.paragraphs(page.description),
      positionals: sections(page.positionals),
      options: sections(page.options),
      commands: sections(page.commands),
      footer: this.paragraphs(page.footer),
    };
    const parts = Object.entries(texts).map(
      ([part, text]) => settings.parts?.[part as HelpPart]?.(text, page) ?? text,
    );
    const whole = parts.filter((text) => text !== '').join('\n\n');
    return settings.format?.(whole, page) ?? whole;
  }

  private paint(style: keyof typeof STYLES, text: string): string {
    return this.options.color && text !== '' ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  private usage(): string {
    const heading = `${printable(label(this.settings, 'usage'))}:`;
    const margin = widthOf(heading) + 1;
    return `${this.paint('heading', heading)} ${wrap(this.page.usage, this.width - margin).join(`\n${' '.repeat(margin)}`)}`;
  }

  private paragraphs(text: string): string {
    const { reflow = true, paragraphWidth = this.width } = this.settings;
    return (reflow ? wrap(text, paragraphWidth) : printableLines(text)).join('\n').trimEnd();
  }

  private section({ title, description, entries }: HelpSection): string {
    const about =
      description === ''
        ? []
        : wrap(description, this.width - INDENT.length).map((line) => INDENT + line);
    return [
      this.paint('heading', `${printable(title)}:`),
      ...about,
      ...entries.map((entry) => this.entry(entry)),
    ].join('\n');
  }

  private term({ term }: HelpEntry): string {
    return printable(
      this.settings.alignLongNames !== false && term.startsWith('--') ? `    ${term}` : term,
    );
  }

  private details({ description, notes }: HelpEntry): string[] {
    const room = this.width - this.column;
    const lines = description === '' ? [] : wrap(description, room);
    const words = notes
      .flatMap((text) => wrap(`[${text}]`, room))
      .map((piece) => this.paint('note', piece));
    // The notes go on where the description ends.
    return [...lines.slice(0, -1), ...fill([...lines.slice(-1), ...words], room)];
  }

  private entry(entry: HelpEntry): string {
    const terms = wrap(this.term(entry), this.width - INDENT.length).map(
      (line) => INDENT + line.replace(/\S.*/, (text) => this.paint('term', text)),
    );
    const details = this.details(entry);
    const sharesLine = details.length > 0 && widthOf(terms.at(-1)!) + GAP <= this.column;
    if (sharesLine) terms.push(padTo(terms.pop()!, this.column) + details.shift()!);
    const text = [
      ...terms,
      ...details.map((line) => (' '.repeat(this.column) + line).trimEnd()),
    ].join('\n');
    return this.settings.entry?.(text, entry) ?? text;
  }
}

/** `terminalWidth` counts only where neither the call nor the app chooses a width. */
export function renderHelp(
  tree: Tree,
  command: CommandNode,
  options: HelpOptions,
  terminalWidth?: number,
): string {
  const settings = helpSettingsOf(command);
  const width = options.width ?? settings.width ?? Math.min(terminalWidth ?? USUAL_WIDTH, WIDEST);
  const own = new Renderer(buildPage(tree, command, settings), settings, {
    ...options,
    width,
  }).render();
  const below = options.all
    ? command.commands
        .filter(isOffered)
        .map((child) => renderHelp(tree, child, options, terminalWidth))
    : [];
  return [own, ...below].join('\n\n');
}
