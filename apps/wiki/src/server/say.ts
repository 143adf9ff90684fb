import type { ServerResponse } from 'node:http'

/** Answers with one line of plain text. */
export function say(response: ServerResponse, status: number, text: string): void {
  const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'Cache-Control': 'no-store' }
  response.writeHead(status, headers).end(`${text}\n`)
}
