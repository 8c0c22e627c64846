#!/usr/bin/env node
// The `ignorelens` executable. It switches on Node's compile cache, which serves only files that are loaded afterwards,
// and then loads main.ts.
import modules from 'node:module';

// `enableCompileCache` came with Node 22.8.
(modules as { enableCompileCache?(): unknown }).enableCompileCache?.();
modules.createRequire(__filename)('./cli/main.js');
