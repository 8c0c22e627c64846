// npm runs this before it packs the project, and when it installs it from a git URL.
import { dropLinkToClone } from './lib/global-link.mjs';

dropLinkToClone();
await import('esbuild').catch(() => import('./install.mjs'));
await import('../esbuild.mjs');
