#!/usr/bin/env node
// The `ignorelens` program. Node's compile cache serves only the files that are loaded after it is switched on.
import modules from 'node:module';

// It came with Node 22.8.
(modules as { enableCompileCache?(): unknown }).enableCompileCache?.();
modules.createRequire(__filename)('./cli/main.js');
