// Every request that the page makes. A failure is a Problem, whose message is for the operator.

const SETTINGS = new URL("../settings", import.meta.url);
const READ_TIMEOUT_MS = 15_000;
const ACTION_TIMEOUT_MS = 60_000;
const NOT_EXPOSED =
  "The ringbuffers endpoint is not available. Add ringbuffers to management.endpoints.web.exposure.include, " +
  "and see that management.endpoint.ringbuffers.access is not none.";
const LOG_IN = "You are not logged in, or no longer. Reload the page to log in.";
const MESSAGES = {
  401: LOG_IN,
  403: "The server refused (403): your account lacks the permission, or its session has ended.",
  404: "The server does not have this ring or endpoint (404).",
  405: "The ringbuffers endpoint is read-only (405).",
};

class Problem extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
    this.needsLogin = message === LOG_IN;
  }
}

let settings;

/** The rings by name, whether actions are allowed, and the server's time. */
export async function readRings() {
  try {
    settings ??= await readSettings();
    const { json, time } = await request(settings.url);
    return { rings: new Map(Object.entries(json.rings)), writable: settings.writable, time };
  } catch (problem) {
    settings = undefined; // the server may come back with others
    throw problem;
  }
}

export async function readEvents(ring, limit) {
  const { url } = settings ?? (await readSettings());
  return (await request(`${url}/${encodeURIComponent(ring)}/events?limit=${limit}`, {}, keepLongNumbers)).json;
}

export async function act(ring, body) {
  const { url, csrf } = (settings = await readSettings()); // a login or a restart changes the token
  const post = (token) =>
    request(`${url}/${encodeURIComponent(ring)}`, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...(csrf && { [csrf.header]: token }) },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(ACTION_TIMEOUT_MS),
    });
  try {
    return (await post(csrf?.token)).json;
  } catch (problem) {
    // Spring Security's set-up for single-page applications hands out a masked token, but takes only the cookie's.
    const cookie = document.cookie.match(/(?:^|; )XSRF-TOKEN=([^;]+)/)?.[1];
    if (problem.status === 403 && csrf && cookie && cookie !== csrf.token) {
      return (await post(cookie)).json;
    }
    throw problem;
  }
}

async function readSettings() {
  const { json } = await request(SETTINGS);
  if (!json.rings) {
    throw new Problem(NOT_EXPOSED);
  }
  return { ...json, url: new URL(json.rings, SETTINGS).href.replace(/\/$/, "") };
}

async function request(url, options = {}, reviver) {
  let response, text;
  try {
    response = await fetch(url, {
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(READ_TIMEOUT_MS),
      ...options,
      headers: { Accept: "application/json", ...options.headers },
    });
    text = await response.text();
  } catch {
    throw new Problem(`No answer from the server.${options.body ? " It may have acted all the same." : ""}`);
  }
  if (response.type === "opaqueredirect") {
    throw new Problem(LOG_IN);
  }
  const json = parse(text, reviver);
  if (!response.ok) {
    const reason = json?.detail || json?.message || json?.error || "The server failed";
    throw new Problem(MESSAGES[response.status] ?? `${reason} (${response.status}).`, response.status);
  }
  if (!json) {
    throw new Problem("The answer is not JSON. If it is a login page, reload to log in.");
  }
  return { json, time: Date.parse(response.headers.get("Date")) || Date.now() };
}

function parse(text, reviver) {
  try {
    return JSON.parse(text, reviver);
  } catch {
    return null;
  }
}

/** A 64-bit id in an event would otherwise be shown rounded. */
function keepLongNumbers(key, value, context) {
  return typeof value === "number" && !Number.isSafeInteger(value) && context?.source ? JSON.rawJSON(context.source) : value;
}
