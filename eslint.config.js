import js from '@eslint/js';
import angular from 'angular-eslint';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { floorZones, layerZones } from './scripts/floors.mjs';

const TESTS = ['**/*.spec.ts', '**/testing/**'];

export default defineConfig(
  { ignores: ['dist', '.angular', 'test-results', 'bench/out', '.releases', '**/node_modules'] },
  {
    files: ['**/*.{js,cjs,mjs,ts}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.mjs', '.js'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.mjs', '.js', '.json'] })],
    },
    rules: {
      eqeqeq: 'error',
      'no-alert': 'error',
      'import-x/no-restricted-paths': ['error', { zones: layerZones }],
    },
  },
  { files: ['**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    ignores: TESTS,
    languageOptions: {
      parserOptions: { project: ['tsconfig.app.json', 'tsconfig.node.json', 'tsconfig.worker.json'] },
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones: [...layerZones, ...floorZones] }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  {
    files: ['src/app/core/**', 'src/server/**', 'src/cli/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['@angular/*'] }] },
  },
  {
    files: ['src/app/**/*.ts'],
    extends: [angular.configs.tsRecommended],
    processor: angular.processInlineTemplates,
  },
  {
    files: ['src/app/**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
    // `tlTool` makes its label the button's accessible name.
    rules: { '@angular-eslint/template/elements-content': ['error', { allowList: ['tlTool'] }] },
  },
);
