// A button that sends chosen files to the kernel. Jupyter drops a very large message without a
// word, so files over the limit are not read: only their names and sizes go, to be refused.
export default {
  render({ model, el }) {
    const input = el.appendChild(document.createElement("input"));
    Object.assign(input, { type: "file", multiple: true, hidden: true, accept: ".toml,.csv,.txt" });
    const button = el.appendChild(document.createElement("button"));
    button.className = "jupyter-button widget-button mh-button";
    button.textContent = "Upload";
    button.onclick = () => input.click();
    input.onchange = async () => {
      const chosen = [...input.files];
      input.value = ""; // so that the same file, once mended, can be chosen again
      const files = chosen.map(({ name, size }) => ({ name, size }));
      const fits = files.reduce((sum, file) => sum + file.size, 0) <= model.get("most");
      const read = fits ? Promise.all(chosen.map((file) => file.arrayBuffer())) : [];
      model.send({ files }, undefined, await Promise.resolve(read).catch(() => []));
    };
  },
};
