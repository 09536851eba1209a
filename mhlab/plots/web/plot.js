// A panel that shows a figure. Plotly draws what stands still, and the layer what moves.

import { add, addButton, plainText, richText } from "./dom.js";
import { Film, merged } from "./film.js";
import { hasNote, noteOf } from "./hover.js";
import { Layer } from "./layer.js";
import { marksOf } from "./marks.js";
import { heightInSpace, shrinkage, shrunk, withBarPlaced } from "./space.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, typesetMath: false, showTips: false, scrollZoom: false };
const NARROW = 480; // pixels: a plot as narrow as this takes the height that suits it
const LEAST_AREA = 170; // pixels of height between the axes, however many rows its legend takes
const ONE_GESTURE = 800; // milliseconds: scenes that follow so closely come from a held slider
const GHOST = "#7b8794";

function headingOf(title) {
  const text = typeof title === "string" ? title : title?.text;
  if (!text) return "";
  const below = title.subtitle?.text ? `<small>${richText(title.subtitle.text)}</small>` : "";
  return `<b style="font-size:${Number(title.font?.size ?? 15)}px">${richText(text)}</b>${below}`;
}

function ghostOf({ x, y, line, meta }) {
  const last = y.findLastIndex((value) => value !== null);
  return {
    type: "scatter", mode: "lines+text", x, y, meta, showlegend: false, hoverinfo: "skip", textposition: "top left",
    line: { color: GHOST, width: 1.5, shape: line?.shape }, textfont: { size: 11, color: "#5a6672" },
    text: x.map((_, k) => (k === last ? "before" : "")), cliponaxis: false,
  };
}

export class Plot {
  // `host` gives `library()`, a promise of Plotly, and hears `pick(value)` and `click(plot, x, y)`.
  constructor(parent, host) {
    this.host = host;
    this.element = add(parent, "div", "mh-plot");
    this.graph = add(this.element, "div", "mh-graph", { role: "img" });
    this.layer = new Layer(this.element);
    this.heading = add(this.element, "div", "mh-heading");
    this.note = add(this.element, "div", "mh-hover", { hidden: true });
    this.reset = addButton(this.element, "Reset zoom", () => this.unzoom(), "mh-press mh-reset");
    Object.assign(this, { ghosts: [], zooms: 0 }).reset.hidden = true;
    this.listen();
  }

  load(content, pictures, handled) {
    this.keepGhosts(content.figure);
    Object.assign(this, { pictures, film: new Film(content.figure, handled), look: null, top: null });
    this.height = content.figure.layout?.height ?? 450;
    this.element.classList.toggle("mh-to-scale", Boolean(content.figure.layout?.yaxis?.scaleanchor));
    if (!this.graph._fullLayout) this.element.style.minHeight = `${this.height}px`;
  }

  // A curve whose meta.ghost is the same in the next figure stays behind it, in grey.
  keepGhosts(figure) {
    const curves = ({ data }) => data.filter((trace) => trace.meta?.ghost);
    const [now, before] = [curves(figure), this.film ? curves(this.film.figure) : []];
    const differs = (old) => !now.some((trace) => String([trace.x, trace.y]) === String([old.x, old.y]));
    if (performance.now() - this.loadedAt > ONE_GESTURE && before.some(differs)) this.ghosts = before.map(ghostOf);
    this.ghosts = this.ghosts.filter((old) => differs(old) && now.some((trace) => trace.meta.ghost === old.meta.ghost));
    this.loadedAt = performance.now();
  }

  async draw(index, glide = 0, playing = false) {
    const { film } = this;
    this.Plotly ??= await this.host.library();
    const width = this.element.offsetWidth;
    if (film !== this.film || this.closed || !width) return;
    const shot = film.at(index);
    const shape = `${width} ${this.height} ${shot.layout.yaxis?.scaleanchor} ${shot.layout.xaxis?.title?.text}`;
    if (this.placed?.shape !== shape) Object.assign(this, { placed: { shape, width, extra: 0, sides: {}, shrink: 1 }, top: null });
    this.top ??= this.measureHeading();
    const heading = headingOf(shot.title);
    if (heading !== this.headed) this.heading.innerHTML = this.headed = heading;
    if (shot.look + width !== this.look) await this.drawStill(shot);
    if (film !== this.film || this.closed) return;
    this.look = shot.look + width;
    this.shot = shot;
    this.graph.shown = shot.all; // for tests and for the curious
    this.layer.playing = playing;
    this.drawMoving(glide);
  }

  // The heading is HTML, which can wrap. The plot leaves room for the longest of any frame.
  measureHeading() {
    const longest = this.film.titles().map(headingOf).reduce((a, b) => (b.length > a.length ? b : a));
    const { margin, xaxis } = this.film.figure.layout ?? {};
    const beside = xaxis?.domain?.[0];
    this.heading.style.width = beside ? `${100 * beside - 8}%` : "";
    this.heading.innerHTML = this.headed = longest;
    return Math.max(margin?.t ?? 30, longest && !beside ? this.heading.offsetHeight + 4 : 0);
  }

  async drawStill({ still, layout, title }) {
    const { graph, placed } = this;
    const fresh = !graph._fullLayout;
    const traces = layout.scene?.aspectratio ? still.map((trace) => withBarPlaced(trace, innerWidth <= NARROW)) : still;
    const react = () => {
      // A copy each time: plotly writes into its layout, which would defeat uirevision.
      const sized = structuredClone(merged(layout, { margin: { t: this.top, ...placed.sides }, legend: { itemclick: false, itemdoubleclick: false } }));
      sized.images?.forEach((image) => (image.source = this.pictures[image.source]));
      sized.height = this.height + this.top - (layout.margin?.t ?? 30) + placed.extra;
      sized.width = placed.width;
      if (layout.scene?.aspectratio) sized.scene = shrunk(sized.scene, placed.shrink);
      sized.uirevision &&= `${sized.uirevision} ${this.zooms}`;
      if (!layout.scene && (!layout.dragmode || matchMedia("(pointer: coarse)").matches)) sized.dragmode = false;
      return this.Plotly.react(graph, [...traces.map((trace) => ({ ...trace })), ...this.ghosts], sized, CONFIG);
    };
    await react();
    if (!this.closed && this.refit()) await react();
    this.element.style.minHeight = "";
    const named = (axis) => layout[axis]?.title?.text;
    const axes = named("xaxis") && named("yaxis") ? `${named("yaxis")} against ${named("xaxis")}` : "";
    graph.ariaLabel = plainText([layout.meta?.about, title?.text, axes].filter(Boolean).join(". ")) || "A figure";
    if (fresh && !this.closed) this.listenToPlotly();
  }

  // Corrects what could not be known before plotly had laid the figure out. Tells if it did.
  refit() {
    if (this.film.figure.layout?.scene?.aspectratio) return this.refitInSpace();
    const { placed, graph: { _fullLayout: { _size: size, xaxis, yaxis } } } = this;
    const lacking = this.lackingHeight();
    if (Math.abs(lacking) > 12) {
      placed.extra += lacking;
      return true;
    }
    // A map to scale may be narrower than its place. Wider margins keep its colour bar beside it.
    const spare = xaxis?._inputDomain?.[0] === 0 && this.graph.querySelector(".colorbar") ? size.w - xaxis._length : 0;
    if (spare > 30) placed.sides = { l: size.l + spare / 2, r: size.r + spare / 2 };
    else if (placed.sides.l && size.h - yaxis?._length > 30) placed.sides = {};
    else return false;
    return true;
  }

  // On a phone, a map to scale needs less height than it was given, and a long legend needs more.
  lackingHeight() {
    const { _size: size, xaxis, yaxis } = this.graph._fullLayout;
    if (!xaxis || this.placed.width > NARROW) return 0;
    if (!yaxis.scaleanchor || yaxis.constrain !== "domain") return Math.max(Math.min(LEAST_AREA, this.height / 2) - size.h, 0);
    const shape = yaxis._length / xaxis._length;
    const room = size.w * (xaxis._inputDomain?.[1] - xaxis._inputDomain?.[0] || 1);
    const least = this.graph.querySelector(".colorbar") ? LEAST_AREA : 60;
    const most = this.film.figure.layout.meta?.tallest ?? this.height; // so that plots abreast keep one scale
    return Math.round(Math.min(Math.max(room * shape, least), most) - size.h);
  }

  // A structure that is too wide for its place shrinks, and gives up the height that it then leaves empty.
  refitInSpace() {
    const { placed, graph: { _fullLayout: { _size: size } }, film: { figure: { layout: { scene, margin } } } } = this;
    const given = this.height - (margin?.t ?? 30) - (margin?.b ?? 30);
    const wanted = Math.round(Math.min(Math.max(heightInSpace(scene, size.w), LEAST_AREA), given));
    const lacking = Math.abs(wanted - size.h) > 12 ? wanted - size.h : 0;
    const shrink = shrinkage(scene, size.w, size.h + lacking);
    if (!lacking && Math.abs(shrink - placed.shrink) < 0.01) return false;
    Object.assign(placed, { shrink, extra: placed.extra + lacking });
    return true;
  }

  drawMoving(glide = 0) {
    const { xaxis, yaxis, width, height } = this.graph._fullLayout ?? {};
    if (!xaxis || !this.shot) return this.layer.paint([]);
    const toPixels = (x, y) => this.toPixels(x, y);
    toPixels.unit = [xaxis, yaxis].map((axis) => Math.abs(axis._m));
    const area = [xaxis._offset, yaxis._offset, xaxis._length, yaxis._length];
    const rules = this.shot.rules.map(({ x0, line }, k) => ({
      kind: "path", key: `rule ${k}`, opacity: 1, stroke: line?.color ?? "black", width: line?.width ?? 2, dash: line?.dash,
      points: [0, area[3]].map((down) => [area[0] + xaxis.d2p(x0), area[1] + down]),
    }));
    this.layer.show([...marksOf(this.shot.moving, toPixels), ...rules], { width, height, area }, glide);
    this.onDrawn?.();
  }

  toPixels(x, y) {
    const { xaxis, yaxis } = this.graph._fullLayout;
    if (x === null || y === null) return null;
    const place = [xaxis._offset + xaxis.d2p(x), yaxis._offset + yaxis.d2p(y)];
    return place.every(Number.isFinite) ? place : null;
  }

  // From a place in the window.
  toData(clientX, clientY) {
    const [{ xaxis, yaxis }, { left, top }] = [this.graph._fullLayout, this.element.getBoundingClientRect()];
    return [xaxis.p2d(clientX - left - xaxis._offset), yaxis.p2d(clientY - top - yaxis._offset)];
  }

  markAt(event, wanted) {
    const { left, top } = this.element.getBoundingClientRect();
    return this.layer.markAt(event.clientX - left, event.clientY - top, event.pointerType === "touch" ? 16 : 6, wanted);
  }

  listen() {
    const { graph, note } = this;
    graph.addEventListener("pointermove", (event) => {
      const mark = this.markAt(event, hasNote);
      note.hidden = !mark;
      if (!mark) return;
      note.innerHTML = noteOf(mark);
      const [x, y] = mark.points[0];
      note.style.left = `${Math.max(0, Math.min(x + 12, graph.offsetWidth - note.offsetWidth))}px`;
      note.style.top = `${Math.max(0, y - note.offsetHeight - 10)}px`;
    });
    graph.addEventListener("pointerleave", () => (note.hidden = true));
    graph.addEventListener("pointerdown", (down) => {
      if (!down.target.classList.contains("nsewdrag") || down.button) return;
      const gesture = new AbortController();
      const release = (up) => {
        gesture.abort();
        if (up.type === "pointercancel" || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > 5) return;
        const mark = this.markAt(down, (trace) => trace.customdata);
        if (mark) this.host.pick(mark.trace.customdata[mark.index]);
        this.host.click(this, ...this.toData(down.clientX, down.clientY));
      };
      for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, release, { signal: gesture.signal });
    });
    // Plotly would keep every touch for itself. With this, a swipe up or down scrolls the page.
    for (const type of ["touchstart", "touchmove"]) {
      graph.addEventListener(type, (event) => (event.preventDefault = () => {}), { capture: true, passive: true });
    }
  }

  listenToPlotly() {
    this.graph.on("plotly_click", (event) => this.host.pick(event.points[0]?.customdata));
    this.graph.on("plotly_relayout", (change) => {
      this.reset.hidden = !Object.keys(change).some((key) => /^[xy]axis\.range\[/.test(key));
      this.drawMoving();
    });
  }

  async unzoom() {
    this.zooms += 1;
    this.reset.hidden = true;
    await this.drawStill(this.shot);
    this.drawMoving();
  }

  close() {
    this.closed = true;
    if (this.graph._fullLayout) this.Plotly.purge(this.graph);
  }
}
