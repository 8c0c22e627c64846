// npm runs this before it packs the project, and when it installs it from a git URL.
await import('esbuild').catch(() => import('./install.mjs'));
await import('../esbuild.mjs');
