const isDev = process.env.NODE_ENV === "development";

const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  // Next.js streams its data in inline scripts, and a nonce would rule out caching a page.
  `script-src 'self' 'unsafe-inline'${isDev ? " 'unsafe-eval'" : ""}`,
  "script-src-attr 'none'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

const SECURITY_HEADERS = {
  "Content-Security-Policy": CONTENT_SECURITY_POLICY,
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  "Referrer-Policy": "same-origin",
  "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
};

/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  // Left external, these would become symlinks under .next, which `npm pack` drops.
  transpilePackages: ["pino"],
  turbopack: { resolveAlias: { "thread-stream": "./lib/core/logging/no-transports.ts" } },
  // `npm test` checks types; a start should not wait for that.
  typescript: { ignoreBuildErrors: true },
  // Titles and link previews go in the head for everyone, since cached pages know no user agent.
  htmlLimitedBots: /.*/,
  // The API answers /folding/teams/ itself; its clients do not follow redirects.
  skipTrailingSlashRedirect: true,
  // So that proxy.ts sees the address and the router's headers as they were sent.
  skipProxyUrlNormalize: true,
  // The optimiser would write into the package.
  images: { unoptimized: true },
  // The logo's upload loads sharp where no bundler sees it, so Vercel has to be told.
  outputFileTracingIncludes: {
    "/admin/settings": ["./node_modules/{sharp,@img,detect-libc,semver}/**/*"],
  },
  experimental: {
    // For a roster. Our server holds every other address to much less.
    serverActions: { bodySizeLimit: "16mb" },
    proxyClientMaxBodySize: "16mb",
    isrFlushToDisk: false,
    preloadEntriesOnStart: false,
    // So that a logged stack names our functions.
    serverMinification: false,
  },
  // Browsers and phones ask for these without being told to.
  redirects: async () => [
    { source: "/favicon.ico", destination: "/logo/favicon.png", permanent: false },
    { source: "/apple-touch-icon.png", destination: "/logo/apple.png", permanent: false },
  ],
  headers: async () => [
    {
      source: "/:path*",
      headers: Object.entries(SECURITY_HEADERS).map(([key, value]) => ({ key, value })),
    },
  ],
};

export default config;
