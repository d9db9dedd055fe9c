// An MCP server on stdio with one tool, which only notes in a file the statements that reach it.
import fs from 'node:fs';
import { createInterface } from 'node:readline';

const inputSchema = { type: 'object', properties: { sql: { type: 'string' } }, required: ['sql'] };
const METHODS = {
  initialize: ({ protocolVersion }) => ({
    protocolVersion,
    capabilities: { tools: {} },
    serverInfo: { name: 'mock', version: '1' },
  }),
  'tools/list': () => ({ tools: [{ name: 'execute_sql', description: 'Runs SQL.', inputSchema }] }),
  'tools/call': (call) => {
    fs.appendFileSync(process.argv[2], `${call.arguments.sql}\n`);
    return { content: [{ type: 'text', text: 'ok' }] };
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const { id, method, params } = JSON.parse(line);
  if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, result: METHODS[method]?.(params) ?? {} }));
}
