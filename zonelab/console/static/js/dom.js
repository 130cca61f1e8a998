// Building elements. Strings only ever become text nodes, so a name that holds markup shows as it is.

function build(element, classes, parts) {
  if (classes.length) element.setAttribute("class", classes.join(" "));
  for (const part of parts.flat(Infinity)) {
    if (part === null || part === undefined || part === false) continue;
    if (part.constructor === Object) set(element, part);
    else element.append(part);
  }
  return element;
}

/** h("button.primary", {onclick}, "Start"): a tag with its classes, then attributes and children. */
export function h(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  return build(document.createElement(tag || "div"), classes, parts);
}

export function svg(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, parts);
}

/** Touches only the attributes that differ, so that a frame with no news costs no layout. */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const spelled = name.startsWith("aria-") && typeof value === "boolean";
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (!spelled && (value === false || value === null || value === undefined)) element.removeAttribute(name);
    else {
      const wanted = value === true && !spelled ? "" : String(value);
      if (element.getAttribute(name) !== wanted) element.setAttribute(name, wanted);
    }
  }
  return element;
}

export function write(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

export function fill(element, ...parts) {
  element.replaceChildren();
  return build(element, [], parts);
}

const shown = new WeakMap();

/** Fills an element again only when its data has changed. */
export function show(element, data, render) {
  const signature = JSON.stringify(data) ?? "";
  if (shown.get(element) === signature) return;
  shown.set(element, signature);
  fill(element, render(data));
}

const rows = new WeakMap();

/** Keeps one child for each item. Children last, so a button is not swapped from under a finger. */
export function list(parent, items, keyOf, create, update = () => {}) {
  const before = rows.get(parent) ?? new Map();
  const after = new Map(items.map((item) => [keyOf(item), item]));
  for (const [key, child] of before) if (!after.has(key)) child.remove();
  let next = parent.firstChild;
  for (const [key, item] of after) {
    const child = before.get(key) ?? create(item);
    update(child, item);
    if (child === next) next = next.nextSibling;
    else parent.insertBefore(child, next);
    after.set(key, child);
  }
  rows.set(parent, after);
}

/** Hides the rows of a panel's list that are scrolled out of it, so that they cost nothing to paint. */
export function sight(parent, signal, onSight = () => {}) {
  const changed = (entries) => {
    for (const { target, isIntersecting } of entries) {
      set(target, { "data-unseen": !isIntersecting });
      if (isIntersecting) onSight(target);
    }
  };
  const observer = new IntersectionObserver(changed, { root: parent.parentElement, rootMargin: "60px" });
  const follow = (changes) => {
    for (const { addedNodes, removedNodes } of changes) {
      removedNodes.forEach((row) => observer.unobserve(row));
      addedNodes.forEach((row) => observer.observe(row));
    }
  };
  new MutationObserver(follow).observe(parent, { childList: true });
  signal.addEventListener("abort", () => observer.disconnect());
}
