import { config } from 'zod/v4/core';

// Next.js runs this file ahead of every page. Left alone, zod tries `new Function`, which the pages' policy forbids.
config({ jitless: true });
