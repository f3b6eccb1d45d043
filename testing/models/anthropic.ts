// Anthropic's Messages API.

// The AI SDK asks for JSON by forcing a call of this tool.
const JSON_TOOL = 'json';

function asInput(text) {
  try {
    return JSON.parse(text, (_key, value, { source }) =>
      typeof value === 'number' ? JSON.rawJSON(source) : value,
    );
  } catch {
    return {};
  }
}

export const anthropic = {
  path: /^\/messages$/,
  keyOf: (headers) => headers['anthropic-version'] && headers['x-api-key'],
  list: (names) => ({
    data: names.map((id) => ({ id, type: 'model', display_name: id.toUpperCase() })),
    has_more: false,
  }),
  error: (_status, message, type = 'invalid_request_error') => ({ type: 'error', error: { type, message } }),
  read(body) {
    const blocks = body.messages.filter(({ role }) => role === 'user').flatMap(({ content }) => content);
    const tools = body.tools ?? [];
    const jsonTool = tools.find(({ name }) => name === JSON_TOOL);
    return {
      model: body.model,
      temperature: body.temperature,
      maxTokens: body.max_tokens,
      system: (body.system ?? []).map(({ text }) => text).join('\n'),
      text: blocks.flatMap(({ text }) => text ?? []).join('\n'),
      files: blocks.flatMap(({ source }) =>
        source ? [{ mediaType: source.media_type, bytes: Buffer.from(source.data, 'base64') }] : [],
      ),
      schema: jsonTool?.input_schema ?? body.output_config?.format?.schema,
      objection: blocks.some(({ text }) => text?.trim() === '')
        ? 'messages: text content blocks must be non-empty'
        : undefined,
      wantsJsonTool: Boolean(jsonTool),
      tools: tools.filter((tool) => tool.input_schema && tool !== jsonTool).map(({ name }) => name),
      toolResults: blocks.filter(({ type }) => type === 'tool_result').map(({ content }) => content),
      webSearch: tools.some(({ type }) => type?.startsWith('web_search')),
    };
  },
  write({ text, toolCalls, isCutOff, sources }, { model, wantsJsonTool, promptTokens, completionTokens }) {
    const calls = wantsJsonTool ? [{ id: 'toolu_1', name: JSON_TOOL, input: asInput(text) }] : toolCalls;
    const results = sources.map((source) => ({
      type: 'web_search_result',
      encrypted_content: 'x',
      page_age: null,
      ...source,
    }));
    const search = [
      { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: { query: 'a query' } },
      { type: 'web_search_tool_result', tool_use_id: 'srvtoolu_1', content: results },
    ];
    const content =
      calls.length > 0 ? calls.map((call) => ({ type: 'tool_use', ...call })) : [{ type: 'text', text }];
    return {
      type: 'message',
      id: 'msg_1',
      role: 'assistant',
      model,
      content: [...(sources.length > 0 ? search : []), ...content],
      stop_reason: isCutOff ? 'max_tokens' : calls.length > 0 ? 'tool_use' : 'end_turn',
      stop_sequence: null,
      usage: { input_tokens: promptTokens, output_tokens: completionTokens },
    };
  },
};
