// For its `__stack_trace` query, the SDK formats a stack for every promise, which took four fifths of the workflows'
// time. No option turns that off, but V8 takes no stacks in a context that has no limit for them.
Reflect.deleteProperty(Error, 'stackTraceLimit');
