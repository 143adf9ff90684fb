/** Text without what people do not type alike: accents, letter case and full-width forms. */
export const fold = (text: unknown): string =>
  String(text).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
