// Joins a Player (player.js, loaded just before this) to its Python widget.

// Plotly is fetched from the kernel once per page, and shared by all views.
const shared = (globalThis.mhlabPlotly ??= { askedAt: -Infinity });
shared.library ??= new Promise((resolve) => (shared.resolve = resolve));

async function unpack(buffer) {
  shared.arrived = true;
  const stream = new Blob([buffer]).stream().pipeThrough(new DecompressionStream("gzip"));
  const source = new Blob([await new Response(stream).arrayBuffer()], { type: "text/javascript" });
  await import(URL.createObjectURL(source));
  shared.resolve(globalThis.Plotly);
}

function fetchPlotly(model) {
  model.on("msg:custom", (message, buffers) => message.type === "plotly" && !shared.arrived && unpack(buffers[0]));
  const ask = () => {
    if (shared.arrived) return clearInterval(timer);
    if (performance.now() - shared.askedAt < 10_000) return; // ask again only if that kernel is gone
    shared.askedAt = performance.now();
    model.send({ type: "plotly" });
  };
  const timer = setInterval(ask, 1000);
  ask();
  return timer;
}

export default {
  render({ model, el }) {
    // The kernel hears of the frame once it has come to rest, or before any click that may need it.
    let unsent, pending;
    const tellFrame = () => {
      if (unsent) model.send(unsent);
      unsent = null;
    };
    const notify = (event) => {
      if (event.type !== "frame") return model.send(event);
      unsent = event;
      clearTimeout(pending);
      pending = setTimeout(tellFrame, 400);
    };
    const hush = () => clearTimeout(pending); // Voilà drops the kernel as the page is left
    window.addEventListener("beforeunload", hush);
    document.addEventListener("click", tellFrame, true);
    const timer = fetchPlotly(model);
    const player = new Player(el, shared.library, notify);
    const show = () => {
      const { scene, frame } = model.get("shown");
      if (scene) player.show(scene, frame === "same" ? (player.scene && player.frame) : frame);
    };
    model.on("change:shown", show);
    show();
    shared.library.then(() => model.send({ type: "ready" }));
    return () => {
      clearInterval(timer);
      hush();
      window.removeEventListener("beforeunload", hush);
      document.removeEventListener("click", tellFrame, true);
      player.close();
    };
  },
};
