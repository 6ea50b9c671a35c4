export default ({ format }) => ({
  mode: 'production',
  target: 'node20',
  stats: 'errors-warnings',
  optimization: { minimize: false },
  experiments: { outputModule: format === 'esm' },
  output: { module: format === 'esm' },
});
