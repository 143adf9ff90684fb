import { memo, use, type ReactNode } from 'react'
import { isBlank, keyOf, takesValue, type Operator } from '../draft/draft.ts'
import { RowContext, useSetup } from '../form/context.ts'
import { useQbeField, type QbeFieldState } from '../form/use-qbe-field.ts'
import { Label, Select } from './elements.tsx'

/**
 * One field: its label, operator, control, hint and error. A relation is a group of its fields.
 *
 * @example
 * ```tsx
 * import { QbeField } from '@qbe-kit/react'
 *
 * export const rating = <QbeField name="reviews.stars" />
 * ```
 */
export const QbeField: (props: { readonly name: string }) => ReactNode = /* @__PURE__ */ memo(
  function QbeField({ name }: { readonly name: string }) {
    const state = useQbeField(name)
    const { field, value, onChange, label, labelId, inputProps, hint, error } = state
    const [Control, , Aside] = useSetup().controlOf(field, keyOf(use(RowContext), name))
    const controlProps = { field, value, onChange, label, labelId, inputProps }
    const nested = field.fields?.map((child) => `${name}.${child.name}`)
    return (
      <div
        className="qbe-field"
        data-name={name}
        data-control={field.control}
        data-operator={state.operator}
        data-in-use={state.operator !== 'is' || !isBlank(value) || !!error}
        {...(nested && { role: 'group', 'aria-labelledby': labelId })}
      >
        <div className="qbe-field-head">
          <Label id={labelId} htmlFor={nested ? undefined : inputProps.id}>
            {label}
          </Label>
          {state.operators.length > 1 && <OperatorSelect {...state} />}
          {Aside && takesValue(state.operator) && <Aside {...controlProps} />}
        </div>
        {takesValue(state.operator) &&
          (nested ? <QbeFields names={nested} /> : <Control {...controlProps} />)}
        {hint && (
          <p className="qbe-hint" id={state.hintId}>
            {hint}
          </p>
        )}
        {error && (
          <p className="qbe-error" id={state.errorId} role="alert">
            {error}
          </p>
        )}
      </div>
    )
  },
)

function OperatorSelect(props: QbeFieldState): ReactNode {
  const { field, label, operator, operators, setOperator, inputProps } = props
  const { messages } = useSetup()
  return (
    <div className="qbe-match">
      <Select
        variant="inline"
        aria-label={messages.operatorLabel(label)}
        name={inputProps.name && `${inputProps.name}._op`}
        form={inputProps.form}
        options={operators.map((choice) => ({
          value: choice === 'is' ? '' : choice,
          label: messages.operator(choice, field),
        }))}
        value={operator === 'is' ? '' : operator}
        onValueChange={(chosen) => setOperator((chosen || 'is') as Operator)}
      />
    </div>
  )
}

/**
 * Several fields in a grid: those named, or all of the form's.
 *
 * @example
 * ```tsx
 * import { QbeFields } from '@qbe-kit/react'
 *
 * export const filters = <QbeFields names={['stars', 'status']} />
 * ```
 */
export function QbeFields({ names }: { readonly names?: readonly string[] }): ReactNode {
  const { fields } = useSetup()
  return (
    <div className="qbe-fields">
      {(names ?? fields.map((field) => field.name)).map((name) => (
        <QbeField key={name} name={name} />
      ))}
    </div>
  )
}
