const PIECES = 4096;

/** Joins its pieces as they come, since a short string takes several times its length in memory. */
export class LongText {
  private readonly joined: string[] = [];
  private pieces: string[] = [];

  constructor(private readonly separator = '') {}

  add(piece: string): void {
    if (this.pieces.length === PIECES) {
      this.joined.push(this.pieces.join(this.separator));
      this.pieces = [];
    }
    this.pieces.push(piece);
  }

  last(): string | undefined {
    return this.pieces.at(-1);
  }

  toString(): string {
    return [...this.joined, this.pieces.join(this.separator)].join(this.separator);
  }
}
