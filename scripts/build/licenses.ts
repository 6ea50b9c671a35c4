import { readFileSync, writeFileSync } from 'node:fs';

const BUNDLED = ['smol-toml', 'ini', 'dotenv'];

export function writeLicenses(): void {
  const notices = BUNDLED.map(
    (name) => `## ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}\n`,
  );
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', `# Bundled packages\n\n${notices.join('\n')}`);
}
