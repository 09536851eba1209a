// Fits a structure in space to the width that it gets. structures/canvas.py fits it to its height.
import { merged } from "./film.js";

const BESIDE = 100; // pixels for the axes' labels, on both sides together
const SPARE = 24; // pixels of height that the labels keep when the structure shrinks
const LYING = {
  orientation: "h", x: 0.5, y: 0, yanchor: "top", len: 0.88, xpad: 0, ypad: 2,
  title: { side: "bottom" }, tickangle: 0, tickfont: { size: 11 }, ticklabeloverflow: "allow",
};

// A camera sees from -1 to 1 over the plot's height. At this height, the box fits this width.
function fillingHeight({ aspectratio: box, camera }, width) {
  const { x, y } = camera?.eye ?? { x: 1, y: 1 };
  const across = (box.x * Math.abs(y) + box.y * Math.abs(x)) / Math.hypot(x, y);
  return (2 * Math.max(width - BESIDE, width / 2)) / across;
}

export function heightInSpace(scene, width) {
  return fillingHeight(scene, width) + SPARE;
}

// What the box must be multiplied by, in a plot of this size.
export function shrinkage(scene, width, height) {
  return Math.min(fillingHeight(scene, width) / height, 1);
}

export function shrunk(scene, factor) {
  const times = (point = {}) => Object.fromEntries(Object.entries(point).map(([name, value]) => [name, factor * value]));
  return merged(scene, { aspectratio: times(scene.aspectratio), camera: { center: times(scene.camera?.center) } });
}

// On a phone, a colour bar at the side would take a quarter of the structure's width.
// Each place has its own uid, since a bar that plotly turns keeps its old labels.
export function withBarPlaced(trace, beneath) {
  if (!trace.marker?.colorbar) return trace;
  return merged(trace, beneath ? { uid: "beneath", marker: { colorbar: LYING } } : { uid: "beside" });
}
