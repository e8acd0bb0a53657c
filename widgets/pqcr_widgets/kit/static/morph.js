// Bring an element up to date with new HTML, touching only what differs, so that focus,
// half-typed text, open menus and drawn figures survive.

function morph(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(element, template.content);
}

function identity(node) {
  const data = node.dataset ?? {};
  return [node.nodeName, node.type, data.plot, data.key].join();
}

function morphChildren(old, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((node, index) => {
    const present = old.childNodes[index];
    if (!present) old.append(node);
    else if (identity(present) !== identity(node)) present.replaceWith(node);
    else if (node.nodeType === Node.ELEMENT_NODE) morphElement(present, node);
    else if (present.data !== node.data) present.data = node.data;
  });
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
}

function morphElement(old, fresh) {
  if (fresh.dataset.plot) return old.setAttribute("aria-label", fresh.getAttribute("aria-label"));
  const field = old.matches("input:not([type=file]), textarea, select");
  const overwrite = field && mustOverwrite(old, fresh);
  const { value, checked } = field ? (overwrite ? fresh : old) : {};
  const browserOwns = (name) => name === "open" && old.nodeName === "DETAILS";
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !browserOwns(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !browserOwns(name)) old.setAttribute(name, value);
  }
  morphChildren(old, fresh);
  if (field && old.value !== value) old.value = value;
  if (field && old.type === "checkbox") old.checked = checked;
}

// Python's copy of a field lags behind the typing. It wins only when its revision changes, or,
// without revisions, when it has changed and the user is elsewhere.
function mustOverwrite(old, fresh) {
  if ("revision" in fresh.dataset) return old.dataset.revision !== fresh.dataset.revision;
  if (old.matches("select, [type=checkbox]")) return true;
  return old.defaultValue !== fresh.defaultValue && document.activeElement !== old;
}
