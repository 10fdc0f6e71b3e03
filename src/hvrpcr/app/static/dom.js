// Views describe elements, and `patch` brings the page into line, so that focus, scrolling and typing survive.
// Text is only ever set as text. The one way in for markup is `drawing`, for what the server drew and escaped.

const SVG = "http://www.w3.org/2000/svg";
const described = new WeakMap();

/** `h("button.primary", {onclick}, "Solve")`. The properties may be left out; false and null children are gaps. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const first = rest[0];
  const props = first?.constructor === Object && !("tag" in first) ? { ...rest.shift() } : {};
  props.class = [...classes, props.class].filter(Boolean).join(" ") || null;
  return { tag: tag || "div", props, children: rest.flat() };
}

export function patch(parent, children) {
  children.forEach((child, index) => {
    let node = parent.childNodes[index];
    const before = node && described.get(node);
    const fits = child?.tag ? before?.tag === child.tag && before.props.key === child.props.key : node && !before;
    if (!fits) {
      const fresh = child?.tag ? create(child.tag, parent) : document.createTextNode("");
      if (node) node.replaceWith(fresh);
      else parent.append(fresh);
      node = fresh;
    }
    if (child?.tag) return update(node, child, fits ? before.props : {});
    const text = child || child === 0 ? String(child) : "";
    if (node.data !== text) node.data = text;
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

function create(tag, parent) {
  const inPicture = tag === "svg" || parent.namespaceURI === SVG;
  return inPicture ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

function update(element, view, old) {
  const { props } = view;
  described.set(element, view);
  if (!("drawing" in props) && !view.tag.includes("-")) patch(element, view.children);
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name];
    if (name === "value" || name === "checked") {
      // What is being typed, or is on its way to the server, is not overwritten.
      const typing = element === document.activeElement && element.matches("input:not([type=checkbox], [type=range])");
      const held = name in old && (document.body.ariaBusy === "true" || (typing && value === old[name]));
      if (!held && element[name] !== value) element[name] = value ?? "";
    } else if (value === old[name] || name === "key") continue;
    else if (name === "drawing" && !view.tag.includes("-")) element.innerHTML = value ?? "";
    else if (name.startsWith("on") || (view.tag.includes("-") && name !== "class")) element[name] = value;
    else if (value == null || (value === false && !name.startsWith("aria-"))) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value);
  }
}
