/**
 * Takes the place of the SDK's `_shims` entry in the build. That one embeds Ajv and four more packages without their
 * licences, only to check the forms that a server asks a user to fill in. Arguments are checked by their own schemas.
 */
export { default as process } from 'node:process';

export class DefaultJsonSchemaValidator {
  getValidator(): never {
    throw new Error('this build cannot check a JSON Schema');
  }
}
