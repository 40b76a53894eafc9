import js from '@eslint/js';
import importX, { createNodeResolver } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import { readdirSync } from 'node:fs';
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

const SOURCE = '{app,main,preload,renderer,shared}/**/*.{ts,tsx}';
const ROLE_FOLDERS = ['motion', 'profiled'];
const PROTOCOL_FOLDERS = readdirSync(new URL('main/instruments', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !ROLE_FOLDERS.includes(entry.name))
  .map(({ name }) => name);
const foldersOf = (protocol) => [`main/instruments/${protocol}`, `shared/${protocol}`];
/** The protocol tables, the simulator, the library's exports, and each protocol's own settings dialog. */
const MAY_NAME_PROTOCOLS = [
  '{main/instruments,shared/bench}/protocols.ts',
  'main/simulator/**',
  'app/library/**',
  'renderer/devices/protocol-dialogs.ts',
  '{renderer/devices/module-settings,renderer/motion/zaber}/**',
  '{main,renderer/devices,shared}/profiles/**',
  '{app/electron,shared}/ipc/{modules,profiles}.ts',
];
const knowsRoles = 'The bench, the engines and the screens know roles. Ask the table of protocols.';
const keepOut = (protocols) => ({
  'import-x/no-restricted-paths': [
    'error',
    { zones: [{ target: '.', from: protocols.flatMap(foldersOf), message: knowsRoles }] },
  ],
});
// "text" is also an everyday word, so that name is caught only beside something called a protocol.
const protocolName = `Literal[value=/^(${PROTOCOL_FOLDERS.filter((name) => name !== 'text').join('|')})(-[a-z]*)?$/]`;
const isProtocol = (key) => `:matches([${key}.name=/protocol$/i], [${key}.property.name=/protocol$/i])`;
const comparisons = [
  `:matches(BinaryExpression, SwitchCase, ArrayExpression, CallExpression) > ${protocolName}`,
  `BinaryExpression${isProtocol('left')} > Literal[value='text']`,
  `SwitchStatement${isProtocol('discriminant')}`,
].map((selector) => ({ selector, message: knowsRoles }));

export default defineConfig(
  { ignores: ['out', 'dist', 'release', '.cache', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { 'no-undef': 'off', eqeqeq: 'error' } },
  {
    files: [SOURCE],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx'] })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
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
  {
    files: [SOURCE],
    ignores: MAY_NAME_PROTOCOLS,
    rules: { ...keepOut(PROTOCOL_FOLDERS), 'no-restricted-syntax': ['error', ...comparisons] },
  },
  PROTOCOL_FOLDERS.map((own) => ({
    files: foldersOf(own).map((folder) => `${folder}/**`),
    rules: { ...keepOut(PROTOCOL_FOLDERS.filter((other) => other !== own)), 'no-restricted-syntax': 'off' },
  })),
  forbid(['app/**'], layers('renderer', 'preload')),
  forbid(['main/**'], ...belowApp),
  forbid(['main/{transport,instruments}/**'], ...belowApp, simulator),
  forbid(['main/simulator/**'], ...belowApp, drivers),
  forbid(['preload/**'], layers('app', 'main', 'renderer'), node),
  forbid(['renderer/**'], layers('app', 'main', 'preload'), electron, node),
  forbid(['shared/**'], layers('app', 'main', 'renderer', 'preload'), electron, node),
);
