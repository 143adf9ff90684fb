import type { QbeModel } from '@qbe-kit/core'

/** A browser may call its zone `Etc/Unknown` or `+02:00`, which a search would refuse. */
export function browserTimeZone(model: QbeModel): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions()
  return model.check({ timeZone }).issues.length === 0 ? timeZone : 'UTC'
}

/** On Linux a browser may give a language like `en-US@posix`, at which `Intl` throws. */
export function browserLocale(): string {
  try {
    return new Intl.Locale(navigator.language).toString()
  } catch {
    return 'en'
  }
}
