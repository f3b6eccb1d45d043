// OpenAI's Responses API, and the chat completions that Mistral and compatible servers share with it.

const partsOf = (content) => (typeof content === 'string' ? [{ text: content }] : (content ?? []));
const textOf = (content) =>
  partsOf(content)
    .flatMap(({ text }) => text ?? [])
    .join('\n');

function filesIn(content) {
  return partsOf(content).flatMap((part) => {
    const address =
      part.image_url?.url ?? part.image_url ?? part.file_data ?? part.file?.file_data ?? part.document_url;
    const [, mediaType, data] = /^data:(.+?);base64,(.*)$/s.exec(address ?? '') ?? [];
    return mediaType ? [{ mediaType, bytes: Buffer.from(data, 'base64') }] : [];
  });
}

function conversation(messages) {
  const of = (...roles) => messages.filter(({ role }) => roles.includes(role)).map(({ content }) => content);
  return {
    system: of('system', 'developer').map(textOf).join('\n'),
    text: of('user').map(textOf).join('\n'),
    files: of('user').flatMap(filesIn),
  };
}

function isStrictSchema({ type, properties = {}, required = [], additionalProperties, items }) {
  if (type === undefined) return false;
  if (type.includes('array')) return isStrictSchema(items);
  const isClosed =
    additionalProperties === false && Object.keys(properties).every((name) => required.includes(name));
  return !type.includes('object') || (isClosed && Object.values(properties).every(isStrictSchema));
}

const objectionTo = (format) =>
  format?.strict && !isStrictSchema(format.schema) ? 'Invalid schema for response_format.' : undefined;

const shared = {
  keyOf: (headers) => headers.authorization?.replace('Bearer ', ''),
  list: (names) => ({ object: 'list', data: names.map((id) => ({ id, object: 'model' })) }),
  error: (_status, message, code = null) => ({
    error: { message, type: 'invalid_request_error', param: null, code },
  }),
};

export const responses = {
  ...shared,
  path: /^\/responses$/,
  read: (body) => ({
    ...conversation(body.input),
    model: body.model,
    temperature: body.temperature,
    maxTokens: body.max_output_tokens,
    schema: body.text?.format?.schema,
    objection: objectionTo(body.text?.format),
    tools: (body.tools ?? []).flatMap(({ name }) => name ?? []),
    toolResults: body.input.filter(({ type }) => type === 'function_call_output').map(({ output }) => output),
    webSearch: (body.tools ?? []).some(({ type }) => type === 'web_search'),
  }),
  write({ text, toolCalls, isCutOff, sources }, { model, promptTokens, completionTokens }) {
    const annotations = sources.map((source) => ({
      type: 'url_citation',
      start_index: 0,
      end_index: 1,
      ...source,
    }));
    const message = {
      type: 'message',
      id: 'msg_1',
      role: 'assistant',
      content: [{ type: 'output_text', text, annotations }],
    };
    const calls = toolCalls.map(({ id, name, input }) => ({
      type: 'function_call',
      id: `fc_${id}`,
      call_id: id,
      name,
      arguments: JSON.stringify(input),
    }));
    return {
      id: 'resp_1',
      object: 'response',
      created_at: 1,
      model,
      status: isCutOff ? 'incomplete' : 'completed',
      incomplete_details: isCutOff ? { reason: 'max_output_tokens' } : null,
      output: calls.length > 0 ? calls : [message],
      usage: { input_tokens: promptTokens, output_tokens: completionTokens },
    };
  },
};

export const chat = {
  ...shared,
  path: /^\/chat\/completions$/,
  read: (body) => ({
    ...conversation(body.messages),
    model: body.model,
    temperature: body.temperature,
    maxTokens: body.max_tokens,
    schema: body.response_format?.json_schema?.schema,
    objection: objectionTo(body.response_format?.json_schema),
    tools: (body.tools ?? []).map((tool) => tool.function.name),
    toolResults: body.messages.filter(({ role }) => role === 'tool').map(({ content }) => content),
    webSearch: false,
  }),
  write({ text, toolCalls, isCutOff }, { model, promptTokens, completionTokens }) {
    const calls = toolCalls.map(({ id, name, input }) => ({
      id,
      type: 'function',
      function: { name, arguments: JSON.stringify(input) },
    }));
    const message = { role: 'assistant', content: text, ...(calls.length > 0 && { tool_calls: calls }) };
    return {
      id: 'chat_1',
      object: 'chat.completion',
      created: 1,
      model,
      choices: [
        { index: 0, message, finish_reason: isCutOff ? 'length' : calls.length > 0 ? 'tool_calls' : 'stop' },
      ],
      usage: {
        prompt_tokens: promptTokens,
        completion_tokens: completionTokens,
        total_tokens: promptTokens + completionTokens,
      },
    };
  },
};

export const mistral = {
  ...chat,
  error: (_status, message, type = 'invalid_request_error') => ({ object: 'error', message, type }),
};
