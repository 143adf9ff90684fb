const policy = [
  "default-src 'self'",
  "img-src 'self' data:",
  // React sets the widths of histogram bars and the like as style attributes.
  "style-src 'self' 'unsafe-inline'",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
]

/** Sent with every response. */
export const securityHeaders = new Map([
  ['Content-Security-Policy', policy.join('; ')],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Referrer-Policy', 'no-referrer'],
  ['X-Content-Type-Options', 'nosniff'],
  ['X-Frame-Options', 'DENY'],
])
