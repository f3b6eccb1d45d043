/** @type {import('next').NextConfig} */
export default {
  poweredByHeader: false,
  // `npm test` checks types; doing so here too would only slow a user's first start.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  images: { unoptimized: true },
  redirects: async () => [{ source: '/', destination: '/processes', permanent: false }],
};
