// Watches a Voilà page's kernel: says when it is out of reach, reconnects, and ends it on leaving.

const { kernelId, baseUrl } = JSON.parse(document.getElementById("mh-page").textContent);
const banner = document.getElementById("mh-connection");
const PAUSE = 3000; // ms between two questions to the server
const TIMEOUT = 5000; // ms to answer one; with the pause, a loss shows within 8 s
const WORDS = {
  starting: "Starting the figures…",
  live: "",
  lost: "The server is out of reach; trying again. Figures still play, but their controls must wait.",
  ended: "This page's session has ended. Figures still play; reload to use their controls again.",
};

let kernel = null; // Voilà's connection, once it has been made
let reconnecting = false;
const unanswered = new Map(); // messages to the kernel, by id

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const xsrf = () => document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "";
const ended = () => banner.dataset.state === "ended";

function show(state) {
  if (state === "live" && !unanswered.size) {
    for (const block of document.querySelectorAll(".mh-changed")) block.classList.remove("mh-changed");
  }
  if (ended() || state === banner.dataset.state) return;
  const offline = state === "lost" || state === "ended";
  banner.dataset.state = state;
  banner.querySelector("span").textContent = WORDS[state];
  banner.querySelector("button").hidden = !offline;
  document.documentElement.classList.toggle("mh-offline", offline);
  if (state === "ended") muteWidgets();
}

// Sending to a kernel that has gone throws an error, which could stop a figure in mid-play.
function muteWidgets() {
  for (const widget of Object.values(window.jupyterapp?.widgetManager?._models ?? {})) {
    widget.then(({ comm }) => comm && (comm.send = () => ""));
  }
}

// The server's answer about our kernel. It does not count as activity, so Binder can still cull.
async function ask() {
  try {
    const reply = await fetch(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`, {
      headers: { "X-XSRFToken": xsrf() },
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT),
    });
    return { status: reply.status, model: reply.ok ? await reply.json() : null };
  } catch {
    return { status: 0, model: null };
  }
}

// A widget sends nothing more until its last message is answered, so lost ones must go again.
// The new date keeps the kernel from refusing a message that did arrive as a duplicate.
function resend() {
  for (const message of [...unanswered.values()]) {
    message.header.date = new Date().toISOString();
    kernel._sendMessage(message);
  }
}

function follow(connection) {
  let process; // a kernel that was restarted has a new session id, and none of our widgets
  kernel = connection;
  kernel.anyMessage.connect((_, { msg, direction }) => {
    const type = msg.header.msg_type;
    if (direction === "send") {
      if (type === "comm_msg" && kernel.connectionStatus === "connected") unanswered.set(msg.header.msg_id, msg);
    } else if (type === "status" && msg.content.execution_state === "idle") {
      unanswered.delete(msg.parent_header.msg_id);
    } else if (type === "kernel_info_reply" && (process ??= msg.header.session) !== msg.header.session) {
      show("ended");
    }
  });
  kernel.statusChanged.connect((_, status) => /restarting|dead/.test(status) && show("ended"));
  kernel.connectionStatusChanged.connect((_, status) => status === "connected" && resend());
  show("live");
}

// Jupyter gives up after seven tries, and cannot tell that a socket has died in silence.
async function reconnect() {
  reconnecting = true;
  await Promise.race([kernel.reconnect().catch(() => {}), sleep(20_000)]);
  reconnecting = false;
  if (kernel.connectionStatus === "connected") show("live");
}

async function watch() {
  for (let misses = 0; !ended(); await sleep(PAUSE)) {
    const { status, model } = await ask();
    if (status === 404 || kernel?.isDisposed) show("ended");
    else if (!model) show("lost");
    else if (!kernel) show("starting");
    else if (kernel.connectionStatus === "connected" && model.connections && misses < 2) show("live");
    else if (!reconnecting) {
      show("lost");
      reconnect();
    }
    misses = model ? 0 : misses + 1;
  }
}

async function waitForVoila() {
  const connection = () => window.jupyterapp?.widgetManager?.kernel;
  while (connection()?.connectionStatus !== "connected" && !ended()) await sleep(100);
  if (!ended()) follow(connection());
}

// Binder's server goes with its session. Only the address that launched it gives a new one.
async function reload() {
  const launch = globalThis.mhlabLaunchUrl;
  const answer = launch && (await fetch(`${baseUrl}api`, { redirect: "manual" }).catch(() => null));
  if (!answer || answer.ok) return location.reload();
  const query = new URLSearchParams(location.search);
  query.delete("token");
  const page = location.pathname.slice(baseUrl.length) + (query.size ? `?${query}` : "");
  location.assign(`${launch}?urlpath=${encodeURIComponent(page)}`);
}

// Voilà does this too, but only once it has loaded, and on an event that phones do not send.
function leave() {
  const form = new FormData();
  form.append("_xsrf", xsrf());
  if (!kernel?.isDisposed) navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
}

// A figure whose control was changed is out of date until the kernel has answered.
function noteChange({ type, target }) {
  const control = type === "change" ? ".mh-panel *" : ".mh-panel :is(button, .noUi-target)";
  target.closest?.(control)?.closest(".mh-app")?.classList.add("mh-changed");
}

for (const type of ["change", "pointerup"]) document.addEventListener(type, noteChange, true);
banner.querySelector("button").addEventListener("click", reload);
window.addEventListener("beforeunload", muteWidgets); // Voilà drops the kernel then
window.addEventListener("pagehide", leave);
waitForVoila();
watch();
