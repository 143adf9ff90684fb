import type { QbeModel } from '@qbe-kit/core'

/** A browser may call its zone `Etc/Unknown` or `+02:00`, which a search would refuse. */
export function browserTimeZone(model: QbeModel): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions()
  return model.check({ timeZone }).issues.length === 0 ? timeZone : 'UTC'
}
