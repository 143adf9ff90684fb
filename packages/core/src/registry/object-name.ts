const MAX_LABEL = 50

/**
 * Names a column or an index after its definition. A changed definition is thus a new object,
 * and `IF NOT EXISTS` never takes a stale one, or one of the user's, for it. Databases hold
 * these names, so the same definition must always give the same name.
 */
export function objectName(label: string, definition: string): string {
  let hash = 0x811c9dc5
  for (let at = 0; at < definition.length; at++) {
    hash = Math.imul(hash ^ definition.charCodeAt(at), 0x01000193)
  }
  const readable = label.toLowerCase().replace(/\W+/g, '_').slice(0, MAX_LABEL)
  return `qbe_${readable}_${(hash >>> 0).toString(16).padStart(8, '0')}`
}
