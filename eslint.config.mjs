import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const layers = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message: 'Imports point one way: app → main → shared, and renderer, preload → shared.',
});
const electron = { regex: '^electron($|[-/])', message: 'Only app/ and preload/ know about Electron.' };
const node = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This layer also runs in the window, where Node is absent.',
};
const simulator = { regex: '/simulator/', message: 'Drivers know nothing of the simulator.' };
const drivers = {
  regex: '/instruments/',
  message: 'The simulator parses commands with its own code, so a codec mistake cannot cancel itself out.',
};
const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const belowApp = [layers('app', 'renderer', 'preload'), electron];

export default defineConfig(
  { ignores: ['out', 'dist', 'release', '.cache', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { 'no-undef': 'off', eqeqeq: 'error' } },
  {
    files: ['{app,main,preload,renderer,shared}/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  forbid(['app/**'], layers('renderer', 'preload')),
  forbid(['main/**'], ...belowApp),
  forbid(['main/{transport,instruments}/**'], ...belowApp, simulator),
  forbid(['main/simulator/**'], ...belowApp, drivers),
  forbid(['preload/**'], layers('app', 'main', 'renderer'), node),
  forbid(['renderer/**'], layers('app', 'main', 'preload'), electron, node),
  forbid(['shared/**'], layers('app', 'main', 'renderer', 'preload'), electron, node),
);
