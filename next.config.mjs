import { dirname } from 'node:path';
import { packageFolder } from './runtime/machine/paths.mjs';

/** @type {import('next').NextConfig} */
export default {
  poweredByHeader: false,
  // `npm test` checks types; doing so here too would only slow a user's first start.
  typescript: { ignoreBuildErrors: true },
  // Installed as a package, Millrace lies beside its dependencies, and below node_modules nothing is compiled unasked.
  turbopack: { root: dirname(dirname(packageFolder('next'))) },
  transpilePackages: ['millrace'],
  // Each page is loaded when it is first asked for. Nothing looks for upgrades, or writes notes into the checkout.
  experimental: { preloadEntriesOnStart: false, agentUpgrade: false },
  agentRules: false,
  images: { unoptimized: true },
  redirects: async () => [{ source: '/', destination: '/home', permanent: false }],
};
