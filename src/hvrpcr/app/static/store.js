// `state` is the server's, and `ui` is this tab's. Both outlive a reload.

const API = new URL("../api/", import.meta.url);
const POLL_WHILE_BUSY = 200;
const POLL_AT_REST = 2000;

export const state = { stamp: "" };
export const ui = JSON.parse(sessionStorage.getItem("ui") ?? "{}");
export const link = { pending: 0, lost: null, toast: null };

let render = () => {};
let queue = Promise.resolve();
let pollTimer, toastTimer;

export function connect(renderer) {
  render = renderer;
  render();
  poll();
}

export function setUi(changes) {
  sessionStorage.setItem("ui", JSON.stringify(Object.assign(ui, changes)));
  render();
}

export const isWorking = () =>
  Boolean(state.run?.running || state.whatif?.scenarios.running || state.whatif?.fleets.running);

/** `values` may be a function, which is called when the action's turn comes. Gives whether it succeeded. */
export function act(name, values = {}) {
  return change(() => {
    const body = typeof values === "function" ? values() : values;
    const headers = { "content-type": "application/json" };
    return body && exchange(`do/${name}`, { method: "POST", headers, body: JSON.stringify(body) });
  });
}

export async function upload(files, role) {
  const most = state.data.mostBytes;
  if (files.reduce((sum, file) => sum + file.size, 0) > most) {
    return tell(`That is too large: an upload may be at most ${most / 2 ** 20} MB.`, "bad");
  }
  const query = new URLSearchParams(
    files.flatMap((file) => [
      ["name", file.name],
      ["size", file.size],
    ]),
  );
  if (role) query.set("role", role);
  // Read first, so that a folder or a vanished file is not taken for a lost server.
  const body = await new Blob(files).arrayBuffer().catch(() => null);
  if (!body) return tell("That could not be read. Drop files, rather than a folder.", "bad");
  return change(() => exchange(`files?${query}`, { method: "POST", body }));
}

export function download(key) {
  return change(async () => {
    const response = await request(`download/${key}`);
    const name = decodeURIComponent(response.headers.get("content-disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    tell([`Downloaded ${name}.`, ...JSON.parse(decodeURIComponent(response.headers.get("x-notes")))].join(" "));
  });
}

/** An error stays until it is dismissed, or the next action starts. */
export function tell(text, tone = "plain") {
  link.toast = text && { text: tone === "bad" ? asSentence(text) : text, tone };
  clearTimeout(toastTimer);
  if (text && tone !== "bad") toastTimer = setTimeout(() => tell(null), 3000 + 60 * text.length);
  render();
}

export const asSentence = (text) =>
  text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1)).replace(/[^.?!]$/, "$&.");

/** Requests go one at a time, so that each sees the outcome of the last. */
function inTurn(job) {
  const turn = queue.then(job);
  queue = turn.catch(() => {});
  return turn;
}

async function change(job) {
  if (link.toast?.tone === "bad") link.toast = null;
  setPending(+1);
  try {
    await inTurn(job);
    return true;
  } catch (error) {
    if (!link.lost) tell(error.message, "bad");
    return false;
  } finally {
    setPending(-1);
    pollLater();
  }
}

function setPending(step) {
  link.pending += step;
  document.body.ariaBusy = String(link.pending > 0);
  render();
}

async function request(path, { headers, ...options } = {}) {
  const response = await fetch(new URL(path, API), {
    ...options,
    headers: { ...headers, "x-known": state.stamp },
  }).catch(() => null);
  link.lost = !response
    ? "The app's server does not answer. If it was stopped, start hvrpcr app again."
    : response.status === 403
      ? await response.text()
      : null;
  if (link.lost) throw new Error(link.lost);
  if (response.status >= 500) throw new Error("Something went wrong in the app. Its terminal has the details");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function exchange(path, options) {
  Object.assign(state, await (await request(path, options)).json());
  // What was selected or typed for one instance means nothing for the next.
  const subject = state.data.reading?.file;
  if (subject !== ui.subject)
    setUi({ subject, route: null, stop: null, routePage: 0, scenario: {}, typingDepot: false });
}

async function poll() {
  const before = `${state.stamp} ${link.lost}`;
  await inTurn(() => exchange("state")).catch((error) => (link.lost = error.message));
  if (isWorking() || before !== `${state.stamp} ${link.lost}`) render();
  pollLater();
}

function pollLater() {
  clearTimeout(pollTimer);
  const busy = !link.lost && (isWorking() || (state.lesson && !state.lesson.shown));
  pollTimer = setTimeout(poll, busy ? POLL_WHILE_BUSY : POLL_AT_REST);
}
