// Shows a share link. Only the browser knows the page's address; its own query is never copied.
function address(link) {
  if (!link.startsWith("?")) return link;
  const path = location.pathname.replace(/\/(lab|doc)(\/workspaces\/[^/]+)?\/tree\//, "/voila/render/");
  return location.origin + path + link;
}

export default {
  render({ model, el }) {
    el.className += " mh-link";
    const box = el.appendChild(document.createElement("input"));
    Object.assign(box, { readOnly: true, ariaLabel: "Share link", onfocus: () => box.select() });
    const button = el.appendChild(document.createElement("button"));
    button.className = "jupyter-button widget-button mh-button";
    button.onclick = () => {
      box.select();
      button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    };
    const show = () => {
      box.value = address(model.get("link"));
      button.textContent = "Copy";
    };
    model.on("change:link", show);
    show();
  },
};
