import { packageExtension } from './lib/vsix.mjs';

console.log(await packageExtension());
