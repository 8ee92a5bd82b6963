// .ci/lint runs this from the top of the project, so that it reaches the tests too.
import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default typescript.config(
  js.configs.recommended,
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Text from files, tapes and boards must stay text.
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property })),
      ],
    },
  },
  // The tests hold code for node and for the browser, with the globals of both.
  { files: ['**/*.mjs'], rules: { 'no-undef': 'off' } },
  { rules: { eqeqeq: 'error' } },
);
