import type { UncheckedSearch } from '@qbe-kit/core'
import { useEffect, useId, useLayoutEffect, useMemo, useState } from 'react'
import { useLatestCallback } from './use-latest.ts'
import type { Setup } from './context.ts'
import { FormStore } from './store.ts'
import type { QbeFormHandle, QbeFormOptions, QbeSource } from './types.ts'
import { useSettings, type Enhance } from './use-settings.ts'
import { contentOf } from './identity.ts'

export function useFormSetup(options: QbeFormOptions, enhance?: Enhance): Setup {
  const { values, onSubmit } = options
  const id = useId()
  const settings = useSettings(options, enhance)
  const given = values ?? options.defaultValues ?? {}
  const issues = [
    given.issues ?? [],
    settings.model.check(given).issues,
    options.issues ?? [],
  ].flat()
  const [store] = useState(() => {
    const created = new FormStore({ ...settings, onSubmit }, given)
    created.showIssues(issues)
    return created
  })
  useLayoutEffect(() => store.configure({ ...settings, onSubmit }))

  const follow = useLatestCallback(() => values && store.follow(values))
  const showIssues = useLatestCallback(() => store.showIssues(issues))
  const valuesContent = contentOf([values?.criteria, values?.orderBy])
  const issuesContent = contentOf(issues)
  useLayoutEffect(() => follow(), [follow, valuesContent])
  useLayoutEffect(() => showIssues(), [showIssues, valuesContent, issuesContent])

  // Text typed just before Back belongs to the page that was left.
  const goBack = useLatestCallback(() => store.cancel() && values && store.load(values))
  useEffect(() => {
    const listener = (): unknown => goBack()
    addEventListener('popstate', listener)
    return () => {
      removeEventListener('popstate', listener)
      store.cancel()
    }
  }, [goBack, store])

  return useMemo(() => {
    function submit(): void {
      const invalid = store.submit()
      if (invalid) document.getElementById(id + invalid)?.focus()
    }
    function search(state: UncheckedSearch): void {
      store.load(state)
      submit()
      store.showIssues(settings.model.check(state).issues)
    }
    return { ...settings, id, store, submit, search, reset: () => search({}) }
  }, [settings, id, store])
}

/**
 * The state of a search form with no markup, for `useQbeField` to bind your own inputs to.
 *
 * @example
 * ```tsx
 * import type { QbeDescription } from '@qbe-kit/core'
 * import { useQbeField, useQbeForm } from '@qbe-kit/react'
 *
 * export function SearchBox({ qbe }: { qbe: QbeDescription }) {
 *   const form = useQbeForm({ qbe, debounce: 200, onSubmit: console.log })
 *   const { value, onChange, label } = useQbeField('text', form)
 *   return <input aria-label={label} value={String(value ?? '')} onChange={(e) => onChange(e.target.value)} />
 * }
 * ```
 */
export function useQbeForm<Registry extends QbeSource>(
  options: QbeFormOptions<Registry>,
): QbeFormHandle<Registry> {
  return useFormSetup(options)
}
