// Calls to the service. Addresses are relative, so the page works behind a path prefix.

export class Problem extends Error {
  constructor(code, message, cures = []) {
    super(message);
    this.code = code;
    this.cures = cures;
  }
}

export async function get(path, init = {}) {
  let reply;
  try {
    reply = await fetch(path, init);
  } catch (error) {
    if (error.name === "AbortError") throw error;
    throw new Problem("unreachable", "The service did not answer. Check that it is running, then try again.");
  }
  if (reply.ok) return reply;
  // A proxy in front of the service may answer in something other than JSON.
  const problem = await reply.json().catch(() => ({}));
  init.signal?.throwIfAborted();
  throw new Problem(
    reply.status === 413 ? "file_too_large" : (problem.code ?? "failed"),
    problem.detail ?? `The request failed with status ${reply.status}.`,
    problem.cures,
  );
}

export function post(path, file, fields, signal) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    for (const each of [value].flat()) body.append(name, each);
  }
  body.append("file", file);
  return get(path, { method: "POST", body, signal });
}

// Returns a function that gives a fresh signal, and aborts the one it gave before. A slow
// answer can then never replace a newer one, and the service stops working on it.
export function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
