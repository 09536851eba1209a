// Small tools for building a page.

const SVG = "http://www.w3.org/2000/svg";
const ALLOWED = /&lt;(\/?(?:b|i|sub|sup)|br\s*\/?)>/g;

export function add(parent, tag, className = "", properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }, properties));
}

export function addSvg(parent, tag, attributes = {}) {
  const element = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

export function addButton(parent, textContent, onclick, className = "mh-press") {
  return add(parent, "button", className, { textContent, onclick, type: "button" });
}

// Plotly's kind of text as HTML: a few bare tags work, and any other stays text.
export function richText(text) {
  return String(text).replace(/<\/?span[^>]*>/g, "").replaceAll("<", "&lt;").replace(ALLOWED, "<$1>");
}

export function plainText(text) {
  if (!/[<&]/.test(text)) return String(text);
  const holder = document.createElement("template");
  holder.innerHTML = richText(text).replace(/<br\s*\/?>/g, "\n");
  return holder.content.textContent;
}

export function clamp(value, low, high) {
  return Math.max(low, Math.min(value, high));
}

export function mayMove() {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

// Screen readers speak only changes to a region that was there before, so the page keeps one.
export function announce(text) {
  const region = document.querySelector(".mh-announcer") ?? add(document.body, "div", "mh-announcer", { ariaLive: "polite" });
  setTimeout(() => (region.textContent = text), 100);
}

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function loadModule(source) {
  return import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}
