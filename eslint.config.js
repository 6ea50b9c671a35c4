import js from '@eslint/js';
import typescript from 'typescript-eslint';

// Each stage may import only those before it.
const STAGES = [
  'packages',
  'base',
  'host',
  'values',
  'definition',
  'tree',
  'formats',
  'dialects',
  'sources',
  'data',
  'report',
  'bind',
  'merge',
  'evaluate',
  'output',
  'app',
  'edit',
  'watch',
  'etcd',
  'schema',
  'completion',
  'yaml',
  'cli',
];

const oneWayImports = STAGES.slice(0, -1).map((stage, index) => ({
  files: [`src/${stage}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${STAGES.slice(index + 1).join('|')})/`,
            message: 'Imports point to earlier stages only.',
          },
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'test/snapshots'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(
        [
          'AbortController',
          'Blob',
          'Buffer',
          'console',
          'performance',
          'process',
          'ReadableStream',
          'setTimeout',
          'TextEncoder',
          'URL',
        ].map((name) => [name, 'readonly']),
      ),
    },
    // Control characters are what the scanner and the escapers look for.
    rules: { 'no-control-regex': 'off' },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**'],
    ignores: [
      'src/host/**',
      'src/app/exit.ts',
      'src/cli/**',
      'src/edit/**',
      'src/watch/**',
      'src/etcd/**',
    ],
    // The rest also runs where there is no Node.
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'] },
  },
  oneWayImports,
);
