// A button that asks the kernel for a file and saves it.
export default {
  render({ model, el }) {
    const button = el.appendChild(document.createElement("button"));
    button.className = "jupyter-button widget-button mh-button";
    button.textContent = model.get("label");
    let asked = false; // only the view that was clicked saves the file
    button.onclick = () => {
      asked = true;
      model.send({});
    };
    model.on("msg:custom", ({ name }, buffers) => {
      if (!asked) return;
      asked = false;
      const href = URL.createObjectURL(new Blob([buffers[0]]));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  },
};
