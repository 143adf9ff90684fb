import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import { builtinModules } from 'node:module'
import tseslint from 'typescript-eslint'
import { noCycle } from './scripts/lib/no-cycle.js'

const tests = ['**/*.{test,test-d,spec}.{ts,tsx}', '**/testing/**', '{e2e,deployment,contract}/**']

const throughEntryPoints = {
  regex: String.raw`^@qbe-kit/[^/]+/(src|dist)|^(\.\./)+((packages|apps|tools)/)?[^/.]+/(src|dist)/`,
  message: 'Import another workspace through its entry point.',
}

const serverOnly = {
  regex: `^(node:|pg$|pg-|(${builtinModules.join('|')})$)`,
  message: 'This package also runs in browsers.',
}

function boundary(name, allowed, ...more) {
  const others = {
    regex: `^@qbe-kit/(?!(${allowed.join('|')})$)`,
    message: `@qbe-kit/${name} may import only: ${allowed.join(', ') || 'its own files'}.`,
  }
  return {
    files: [`packages/${name}/src/**`],
    ignores: tests,
    rules: {
      'no-restricted-imports': ['error', { patterns: [throughEntryPoints, others, ...more] }],
    },
  }
}

/** Each folder of a search, with those that it may import. */
const LAYERS = {
  call: [],
  planner: ['call'],
  find: ['call', 'planner'],
  counting: ['call', 'planner'],
  text: ['call', 'planner'],
}

const searchLayers = Object.entries(LAYERS).map(([folder, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== folder && !allowed.includes(other))
  const upward = {
    regex: String.raw`^(\.\./)+((${others.join('|')})/|rankers\.ts)`,
    message: `${folder}/ may import only: ${allowed.join(', ') || 'its own files'}.`,
  }
  return {
    ...boundary('server', ['core', 'pg', 'sql'], upward),
    files: [`packages/server/src/search/${folder}/**`],
  }
})

export default defineConfig(
  globalIgnores([
    '**/dist',
    '**/.turbo',
    '**/.data',
    '**/.cache',
    '**/test-results',
    '**/.next',
    '**/next-env.d.ts',
  ]),
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: {
      globals: { ...globals.node, ...globals.browser },
      parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      'no-restricted-imports': ['error', { patterns: [throughEntryPoints] }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['packages/react/**', '**/*.tsx'],
    extends: [reactHooks.configs.flat.recommended],
  },
  {
    files: ['{packages,apps}/*/src/**'],
    plugins: { local: { rules: { 'no-cycle': noCycle } } },
    rules: { 'local/no-cycle': 'error' },
  },
  boundary('sql', [], serverOnly),
  boundary('core', ['sql'], serverOnly),
  boundary('pg', ['sql']),
  boundary('server', ['core', 'pg', 'sql']),
  boundary('react', ['core'], serverOnly),
  ...searchLayers,
  {
    // tsc checks the source alone, so these files have no type information.
    // The Next.js example installs its own dependencies, and its build checks its types.
    files: [...tests, '**/*.{js,mjs}', '**/*.config.ts', 'examples/next/**/*.{ts,tsx}'],
    extends: [tseslint.configs.disableTypeChecked],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' },
  },
)
