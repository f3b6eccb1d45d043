// Google's generateContent.

export const gemini = {
  path: /^\/models\/(.+):generateContent$/,
  keyOf: (headers) => headers['x-goog-api-key'],
  // Gemini alone answers a wrong key with 400.
  wrongKey: {
    status: 400,
    message: 'API key not valid. Please pass a valid API key.',
    code: 'API_KEY_INVALID',
  },
  list: (names) => ({
    models: [
      ...names.map((name) => ({ name: `models/${name}`, supportedGenerationMethods: ['generateContent'] })),
      { name: 'models/embedding', supportedGenerationMethods: ['embedContent'] },
    ],
  }),
  error: (code, message, reason) => ({
    error: { code, message, status: 'INVALID_ARGUMENT', details: reason ? [{ reason }] : [] },
  }),
  read({ contents, systemInstruction, generationConfig = {}, tools = [] }, model) {
    const parts = contents.filter(({ role }) => role === 'user').flatMap((content) => content.parts);
    return {
      model,
      temperature: generationConfig.temperature,
      maxTokens: generationConfig.maxOutputTokens,
      system: (systemInstruction?.parts ?? []).map(({ text }) => text).join('\n'),
      text: parts.flatMap(({ text }) => text ?? []).join('\n'),
      files: parts.flatMap(({ inlineData }) =>
        inlineData ? [{ mediaType: inlineData.mimeType, bytes: Buffer.from(inlineData.data, 'base64') }] : [],
      ),
      schema: generationConfig.responseJsonSchema ?? generationConfig.responseSchema,
      tools: tools.flatMap(({ functionDeclarations = [] }) => functionDeclarations.map(({ name }) => name)),
      toolResults: parts.flatMap(
        ({ functionResponse: result }) => result?.response.content ?? result?.response.error ?? [],
      ),
      webSearch: tools.some((tool) => tool.googleSearch),
    };
  },
  write({ text, toolCalls, isCutOff, sources }, { promptTokens, completionTokens }) {
    const calls = toolCalls.map(({ name, input }) => ({ functionCall: { name, args: input } }));
    const groundingChunks = sources.map(({ url, title }) => ({ web: { uri: url, title } }));
    return {
      candidates: [
        {
          content: { role: 'model', parts: calls.length > 0 ? calls : [{ text }] },
          finishReason: isCutOff ? 'MAX_TOKENS' : 'STOP',
          groundingMetadata: { groundingChunks },
        },
      ],
      usageMetadata: {
        promptTokenCount: promptTokens,
        candidatesTokenCount: completionTokens,
        totalTokenCount: promptTokens + completionTokens,
      },
    };
  },
};
