// Plays a scene (see scene.py). Playing, stepping and scrubbing never leave the browser.

const CONFIG = {
  displaylogo: false, showSendToCloud: false, typesetMath: false, showTips: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
};

const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

function add(parent, tag, className, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }, properties));
}

function isObject(value) {
  return value?.constructor === Object;
}

function merge(base, change) {
  for (const [key, value] of Object.entries(change ?? {})) {
    base[key] = isObject(value) && isObject(base[key]) ? merge(base[key], value) : value;
  }
  return base;
}

// Python writes NaN and Infinity, which JSON lacks. To plotly, null is a gap.
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    const stringOrSpecial = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g;
    return JSON.parse(text.replace(stringOrSpecial, (found) => (found[0] === '"' ? found : "null")));
  }
}

function atFrame(frames, index) {
  return frames[Math.min(index, frames.length - 1)];
}

// A frame that only moves single points needs no new axes, margins or legend.
function isCursor(frame) {
  const onePoint = ({ x, y, ...rest }) => x?.length === 1 && y?.length === 1 && !Object.keys(rest).length;
  return Boolean(frame?.traces) && !frame.layout && frame.data.every(onePoint);
}

class Player {
  // `library` is a promise of Plotly. `notify(event)` hears of frames, picks and clicks.
  constructor(element, library, notify = () => {}) {
    Object.assign(this, { library, notify, frame: 0, panels: [], timer: null });
    this.root = add(element, "div", "mh-player");
    this.buildBar();
    this.stage = add(this.root, "div", "mh-stage");
    this.resizer = new ResizeObserver(() => this.resize());
    this.resizer.observe(this.root);
  }

  buildBar() {
    this.bar = add(this.root, "div", "mh-bar", { hidden: true });
    const button = (textContent, onclick) => add(this.bar, "button", "", { textContent, onclick });
    this.playButton = button("Play", () => (this.timer ? this.pause() : this.play()));
    button("Back", () => this.scrub(this.frame - 1));
    button("Step", () => this.scrub(this.frame + 1));
    this.slider = add(this.bar, "input", "", { type: "range", min: 0, ariaLabel: "Position in the run" });
    this.slider.oninput = () => this.scrub(Number(this.slider.value));
    this.caption = add(this.bar, "span", "mh-caption");
  }

  // Show a scene from `frame`, or else from its own start. Plots are reused, which keeps cameras.
  show(text, frame) {
    const scene = (this.scene = parse(text));
    const kinds = JSON.stringify(scene.columns.map((column) => column.map((p) => "html" in p)));
    if (kinds !== this.kinds) this.buildStage(scene.columns);
    this.kinds = kinds;
    scene.columns.flat().forEach((content, i) => {
      content.figure?.frames.forEach((frame, k, all) => (all[k] = frame ?? all[k - 1]));
      Object.assign(this.panels[i], { content, drawn: null });
      const height = content.figure ? `${content.figure.layout?.height ?? 450}px` : "";
      this.panels[i].element.style.height = height;
    });
    [...this.stage.children].forEach((column, i) => (column.style.flexGrow = scene.widths[i] ?? 1));
    this.last = this.slider.max = Math.max(scene.captions.length - 1, 0);
    this.bar.hidden = this.last === 0;
    frame ??= scene.start;
    this.go(frame < 0 ? this.last + 1 + frame : frame);
  }

  buildStage(columns) {
    this.clear();
    for (const contents of columns) {
      const column = add(this.stage, "div", "mh-column");
      for (const content of contents) {
        const element = add(column, "div", content.html ? "mh-text" : "mh-plot");
        this.panels.push({ element });
        if (content.html) element.onclick = (event) => this.pick(event.target.closest("[data-pick]")?.dataset.pick);
      }
    }
  }

  pick(value) {
    if (value !== undefined) this.notify({ type: "pick", value, frame: this.frame });
  }

  play() {
    if (this.frame === this.last) this.go(0);
    const atEnd = () => (this.scene.loop ? this.go(0) : this.pause());
    const advance = () => (this.frame < this.last ? this.go(this.frame + 1) : atEnd());
    this.timer = setInterval(() => this.busy || advance(), 1000 / this.scene.fps);
    this.playButton.textContent = "Pause";
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.playButton.textContent = "Play";
  }

  scrub(frame) {
    this.pause();
    this.go(frame);
  }

  go(frame) {
    this.frame = this.slider.value = Math.max(0, Math.min(frame, this.last));
    this.caption.textContent = this.scene.captions[this.frame] ?? "";
    this.notify({ type: "frame", frame: this.frame });
    this.draw();
  }

  // Always draws the newest state, and skips any that came and went meanwhile.
  async draw() {
    this.stale = true;
    if (this.busy) return;
    this.busy = true;
    try {
      while (this.stale) {
        this.stale = false;
        const { frame, panels } = this;
        for (const panel of panels) if (panel.content.html) this.drawText(panel, frame);
        await Promise.all(panels.filter((p) => p.content.figure).map((p) => this.drawPlot(p, frame)));
        this.root.dataset.frame = frame;
        await new Promise(requestAnimationFrame);
      }
    } finally {
      this.busy = false;
    }
  }

  drawText(panel, index) {
    const html = atFrame(panel.content.html, index);
    if (html !== panel.drawn) panel.element.innerHTML = panel.drawn = html;
  }

  async drawPlot(panel, index) {
    this.Plotly = await this.library;
    const { element, content: { figure } } = panel;
    const frame = atFrame(figure.frames, index) ?? figure;
    if (frame === panel.drawn || !this.panels.includes(panel)) return;
    const glides = isCursor(panel.drawn) && isCursor(frame) && String(frame.traces) === String(panel.drawn.traces);
    panel.drawn = frame;
    if (glides) return this.Plotly.animate(element, structuredClone(frame), AT_ONCE).catch(() => {});
    const data = figure.data.map((trace) => ({ ...trace }));
    frame.data?.forEach((trace, i) => Object.assign(data[frame.traces?.[i] ?? i], trace));
    // A fresh layout each time: plotly writes into it, which would defeat uirevision.
    const layout = merge(structuredClone(figure.layout ?? {}), structuredClone(frame.layout));
    layout.images?.forEach((image) => (image.source = this.scene.pictures[image.source]));
    const fresh = !element._fullLayout;
    await this.Plotly.react(element, data, layout, CONFIG);
    if (fresh) this.listen(element);
  }

  // A marker with customdata is picked. Any click on a 2-D plot also reports its coordinates.
  listen(element) {
    element.on("plotly_click", (event) => this.pick(event.points[0]?.customdata));
    element.addEventListener("pointerdown", (down) => {
      if (!down.target.classList.contains("nsewdrag")) return;
      const box = down.target.getBoundingClientRect();
      const release = (up) => {
        if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 4) return;
        const { xaxis, yaxis } = element._fullLayout;
        const [x, y] = [xaxis.p2d(down.clientX - box.left), yaxis.p2d(down.clientY - box.top)];
        this.notify({ type: "click", x, y, panel: this.panels.findIndex((p) => p.element === element) });
      };
      document.addEventListener("pointerup", release, { once: true });
    });
  }

  resize() {
    for (const { element } of this.panels) {
      const width = element._fullLayout && element.offsetWidth;
      if (width && Math.abs(width - element._fullLayout.width) > 1) this.Plotly.Plots.resize(element);
    }
  }

  clear() {
    for (const { element } of this.panels) if (element._fullLayout) this.Plotly.purge(element);
    this.panels = [];
    this.stage.replaceChildren();
  }

  close() {
    this.pause();
    this.resizer.disconnect();
    this.clear();
  }
}
