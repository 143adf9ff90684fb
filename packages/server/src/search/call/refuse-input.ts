import { QbeError, type Issue, type IssueCode, type Path } from '@qbe-kit/core'

export function refuseInput(
  path: Path,
  code: IssueCode,
  message: string,
  params?: Issue['params'],
): never {
  throw QbeError.invalid([{ path, code, message, ...(params && { params }) }])
}

export function refuseCursor(): never {
  refuseInput(
    ['cursor'],
    'invalid_cursor',
    'The cursor is damaged. Start again from the first page.',
  )
}
