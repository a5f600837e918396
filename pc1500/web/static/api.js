// Requests to the page's Python: over HTTP to pc1500 serve or, on a static site, to a Web Worker.

const send = globalThis.siteRequest ?? fetch;
const LARGEST_FILE = 100_000_000;
const PATIENCE = 500; // milliseconds after the last key

/** The server's no, with its reason and, for a listing or a field book, the row at fault. */
export class Refusal extends Error {
  constructor(status, { refusal, cause, file, row }) {
    super(refusal);
    Object.assign(this, { status, reason: cause, file, row });
  }
}

async function request(path, type, body, options) {
  let response;
  try {
    response = await send(`api/${path}`, {
      method: "POST",
      headers: { "Content-Type": type },
      body,
      ...options,
    });
  } catch {
    throw new Refusal(0, { refusal: "The server does not answer. Is pc1500 serve still running?" });
  }
  if (response.ok) return response;
  throw new Refusal(response.status, await response.json().catch(() => ({ refusal: response.statusText })));
}

export const post = (path, message = {}, options = {}) =>
  request(path, "application/json", JSON.stringify(message), options);

export const ask = async (path, message) => (await post(path, message)).json();

export async function upload(kind, file) {
  if (file.size > LARGEST_FILE) {
    const refusal = `${file.name}: larger than the page's limit of 100 MB; pc1500 convert makes a listing of it`;
    throw new Refusal(413, { refusal });
  }
  const path = `open/${kind}?${new URLSearchParams({ name: file.name })}`;
  return (await request(path, "application/octet-stream", file)).json();
}

/** Gives a function that asks once the typing has paused, never twice at a time, and shows only a current answer. */
export function following(route, message, show) {
  let timer, asked, isWaiting;
  async function update() {
    const now = JSON.stringify(message());
    if (isWaiting || !now || now === asked) return;
    [asked, isWaiting] = [now, true];
    const answer = await ask(route, JSON.parse(now)).catch((refusal) => ({ refusal }));
    isWaiting = false;
    if (JSON.stringify(message()) === now) return show(answer);
    asked = null;
    update();
  }
  return (delay = PATIENCE) => {
    clearTimeout(timer);
    timer = setTimeout(update, delay);
  };
}
