"use strict";

/**
 * Brings a `.map-frame` of svg.py to life: zoom and pan by mouse, touch and keyboard, arrows, labels and tips.
 *
 * The drawing has units of its own. `view` is the point at the middle and the zoom, where 1 shows everything.
 * The frame sends "mapview" after each redraw, and before a gesture "mapgrab", which a listener cancels to
 * take the pointer for itself.
 */
class RouteMap {
  static MOST_ZOOM = 400;
  static MOST_LABELS = 70;
  static MOST_INK = 0.12; // the share of the view that labels may cover; beyond it, ids stand without names
  static MOST_ARROWS = 1500;
  static REDRAWN_EACH_FRAME = 600; // places; a larger map moves as a picture, and is redrawn at rest

  #placesText;
  #drawn = null;
  #pointers = new Map();
  #panned = false;
  #frameRequest = 0;
  #restTimer = 0;

  constructor(frame) {
    this.frame = frame;
    this.port = frame.querySelector(".map-view");
    this.port.tabIndex = 0;
    this.port.setAttribute("role", "group");
    this.port.setAttribute("aria-label", "Map. Arrow keys pan, plus and minus zoom, 0 shows everything.");
    this.tip = this.#add(this.port, "div", { className: "map-tip", hidden: true });
    this.scaleBar = this.#add(this.port, "div", { className: "map-scale", hidden: true });
    const tools = this.#add(frame, "div", { className: "map-tools" });
    for (const [textContent, title, onclick] of [
      ["+", "Zoom in", () => this.zoomBy(1.6)],
      ["−", "Zoom out", () => this.zoomBy(1 / 1.6)],
      ["⤢", "Show everything", () => this.reset()],
    ]) {
      this.#add(tools, "button", { type: "button", textContent, title, ariaLabel: title, onclick });
    }
    this.#adopt(frame);
    this.#listen();
  }

  /** Replace the drawing by another frame's. The view stays if the places are where they were. */
  show(frame) {
    this.svg.replaceWith(frame.querySelector("svg"));
    this.frame.querySelector(".legend").replaceWith(frame.querySelector(".legend"));
    this.port.style.cssText = frame.querySelector(".map-view").style.cssText;
    this.#adopt(frame);
  }

  #adopt(frame) {
    this.svg = this.port.querySelector("svg.map");
    if (frame.dataset.places !== this.#placesText) {
      const before = String(this.places?.points);
      this.places = JSON.parse((this.#placesText = frame.dataset.places));
      const { width, height } = this.svg.viewBox.baseVal;
      this.extent = { width, height };
      if (String(this.places.points) !== before) this.view = { x: width / 2, y: height / 2, zoom: 1 };
    }
    this.walks = [...this.svg.querySelectorAll("[data-walk]")].map((group) => ({
      group,
      nodes: group.dataset.walk.split(" ").map(Number),
      arrows: this.#addShape(group, "path", { class: "arrows" }),
    }));
    this.tip.hidden = true;
    this.#redraw();
  }

  /** The pixels for a unit, and the point at the top left corner. */
  get window() {
    const [width, height] = [this.port.clientWidth, this.port.clientHeight];
    const scale = this.view.zoom * Math.min(width / this.extent.width, height / this.extent.height);
    return { scale, width, height, left: this.view.x - width / 2 / scale, top: this.view.y - height / 2 / scale };
  }

  /** The point under a pointer. */
  pointAt({ clientX, clientY }) {
    const [box, { scale, left, top }] = [this.port.getBoundingClientRect(), this.window];
    return [left + (clientX - box.left - 1) / scale, top + (clientY - box.top - 1) / scale];
  }

  /** The node nearest to a pointer within `reach` pixels, or -1. */
  nodeAt(pointer, reach = 12) {
    const [x, y] = this.pointAt(pointer);
    let [nearest, least] = [-1, (reach / this.window.scale) ** 2];
    this.places.points.forEach((point, node) => {
      const square = (point[0] - x) ** 2 + (point[1] - y) ** 2;
      if (square < least) [nearest, least] = [node, square];
    });
    return nearest;
  }

  zoomBy(factor, [x, y] = [this.view.x, this.view.y]) {
    const zoom = Math.min(Math.max(this.view.zoom * factor, 1), RouteMap.MOST_ZOOM);
    const shrink = this.view.zoom / zoom;
    this.#look(x + (this.view.x - x) * shrink, y + (this.view.y - y) * shrink, zoom);
  }

  panBy(right, down) {
    const { scale } = this.window;
    this.#look(this.view.x + right / scale, this.view.y + down / scale, this.view.zoom);
  }

  reset() {
    this.#look(this.extent.width / 2, this.extent.height / 2, 1);
  }

  /** Fill the view with these nodes. */
  fit(nodes) {
    const [xs, ys] = [0, 1].map((axis) => nodes.map((node) => this.places.points[node][axis]));
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const room = Math.min(this.extent.width / (right - left), this.extent.height / (bottom - top));
    this.#look((left + right) / 2, (top + bottom) / 2, Math.min(Math.max(0.7 * room, 1), 25));
  }

  #look(x, y, zoom) {
    const within = (value, most) => Math.min(Math.max(value, 0), most);
    this.view = { x: within(x, this.extent.width), y: within(y, this.extent.height), zoom };
    this.tip.hidden = true;
    this.#frameRequest ||= requestAnimationFrame(() => {
      this.#frameRequest = 0;
      if (this.places.points.length <= RouteMap.REDRAWN_EACH_FRAME || !this.#drawn) return this.#redraw();
      const [now, then] = [this.window, this.#drawn];
      const shift = `${(then.left - now.left) * now.scale}px, ${(then.top - now.top) * now.scale}px`;
      this.svg.style.transform = `translate(${shift}) scale(${now.scale / then.scale})`;
      clearTimeout(this.#restTimer);
      this.#restTimer = setTimeout(() => this.#redraw(), 120);
    });
  }

  #redraw() {
    const seen = this.window;
    if (!(seen.scale > 0)) return; // hidden for now
    const { scale, left, top, width, height } = (this.#drawn = seen);
    const pixels = this.places.points.map(([x, y]) => [(x - left) * scale, (y - top) * scale]);
    const visible = ([x, y]) => x >= 0 && y >= 0 && x <= width && y <= height;
    const dot = parseFloat(this.svg.style.getPropertyValue("--dot"));
    this.svg.setAttribute("viewBox", `${left} ${top} ${width / scale} ${height / scale}`);
    this.svg.style.transform = "";
    this.svg.style.setProperty("--growth", Math.min(Math.sqrt(this.view.zoom), 10 / dot));
    this.port.classList.toggle("zoomed", this.view.zoom > 1);
    const fromPixels = `translate(${left} ${top}) scale(${1 / scale})`;
    this.#drawArrows(pixels, visible, fromPixels);
    this.#drawLabels(pixels, visible, fromPixels);
    this.#drawScale(scale);
    this.frame.dispatchEvent(new CustomEvent("mapview"));
  }

  /** A chevron on each leg that has room for one, and at least one on every route. */
  #drawArrows(pixels, visible, transform) {
    const crowded = this.svg.classList.contains("crowded");
    const size = crowded ? 3.5 : 5;
    const share = Math.ceil(RouteMap.MOST_ARROWS / this.walks.length);
    const isDepot = (node) => this.places.depots.includes(node);
    for (const { nodes, arrows } of this.walks) {
      const legs = [];
      for (let end = 1; end < nodes.length; end++) {
        if (crowded && nodes.length > 3 && (isDepot(nodes[end - 1]) || isDepot(nodes[end]))) continue;
        const [[x, y], to] = [pixels[nodes[end - 1]], pixels[nodes[end]]];
        const [dx, dy] = [to[0] - x, to[1] - y];
        const at = [x + 0.6 * dx, y + 0.6 * dy]; // past the middle, so that out and back both show
        const length = Math.hypot(dx, dy);
        if (length > 2 * size && visible(at)) legs.push({ at, length, dx, dy });
      }
      const chevron = ({ at: [x, y], length, dx, dy }) => {
        const [u, v] = [(dx * size) / length, (dy * size) / length];
        return `M${x - u - 0.8 * v} ${y - v + 0.8 * u}L${x} ${y}L${x - u + 0.8 * v} ${y - v - 0.8 * u}`;
      };
      legs.sort((one, other) => other.length - one.length);
      const roomy = legs.filter((leg, rank) => rank === 0 || (rank < share && leg.length > 34));
      arrows.setAttribute("d", roomy.map(chevron).join(""));
      arrows.setAttribute("transform", transform);
    }
  }

  /** Each title takes the first free corner of its place. One that has none waits for a closer look. */
  #drawLabels(pixels, visible, transform) {
    const { depots, ids } = this.places;
    const layer = this.svg.querySelector(".labels");
    const shown = [...pixels.keys()].filter((node) => visible(pixels[node]) && !depots.includes(node));
    const named = [...(depots.length > 1 ? depots : []), ...(shown.length <= RouteMap.MOST_LABELS ? shown : [])];
    const taken = [...depots, ...named].map((node) => [pixels[node][0] - 4, pixels[node][1] - 4, 8, 8]);
    const free = ([x, y, width, height]) =>
      x >= 0 &&
      y >= 0 &&
      x + width <= this.#drawn.width &&
      y + height <= this.#drawn.height &&
      !taken.some((box) => x < box[0] + box[2] && box[0] < x + width && y < box[1] + box[3] && box[1] < y + height);
    const widthOf = (text) => [...text].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 12 : 6.7), 0);
    const inked = named.reduce((sum, node) => sum + 12 * widthOf(this.#titleOf(node)), 0);
    const roomForNames = inked < RouteMap.MOST_INK * this.#drawn.width * this.#drawn.height;
    layer.replaceChildren();
    layer.setAttribute("transform", transform);
    for (const node of named.filter((node) => visible(pixels[node]))) {
      const letters = [...(roomForNames ? this.#titleOf(node) : ids[node])];
      const text = letters.length > 42 ? `${letters.slice(0, 40).join("")}…` : letters.join("");
      const [[x, y], width, gap] = [pixels[node], widthOf(text), depots.includes(node) ? 10 : 8];
      const box = [x + gap, x - gap - width, x - width / 2]
        .flatMap((side) => [y - 19, y + 7].map((level) => [side, level, width, 12]))
        .find(free);
      if (!box) continue;
      taken.push(box);
      const anchor = box[0] + width < x ? { x: box[0] + width, "text-anchor": "end" } : { x: box[0] };
      this.#addShape(layer, "text", { ...anchor, y: box[1] + 10 }).textContent = text;
    }
  }

  #titleOf(node) {
    return this.places.titles[node] ?? this.places.ids[node];
  }

  #drawScale(scale) {
    this.scaleBar.hidden = !this.places.unitsPerKm;
    if (this.scaleBar.hidden) return;
    const perKm = this.places.unitsPerKm * scale;
    const power = 10 ** Math.floor(Math.log10(120 / perKm));
    const km = [5, 2, 1].map((digit) => digit * power).find((length) => length * perKm <= 120);
    this.scaleBar.style.width = `${km * perKm}px`;
    this.scaleBar.textContent = km < 1 ? `${+(km * 1000).toPrecision(1)} m` : `${km} km`;
  }

  #showTip(event) {
    const node = this.nodeAt(event, event.pointerType === "touch" ? 20 : 10);
    const isDepot = this.places.depots.includes(node);
    const walk = isDepot ? null : this.walks.find(({ group, nodes }) => group.dataset.route && nodes.includes(node));
    const route = node < 0 ? event.target.closest(".route") : walk?.group;
    const lines = [
      node >= 0 && (isDepot ? "Depot " : "") + this.#titleOf(node),
      this.places.details[node],
      route && `Route ${route.dataset.label}, ${route.dataset.type}${walk ? `, stop ${walk.nodes.indexOf(node)}` : ""}`,
    ].filter(Boolean);
    this.tip.hidden = !lines.length;
    if (!lines.length) return;
    this.tip.textContent = lines.join("\n");
    this.tip.style.left = 0;
    const box = this.port.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top - this.tip.offsetHeight];
    this.tip.style.left = `${Math.max(Math.min(x + 12, box.width - this.tip.offsetWidth - 6), 4)}px`;
    this.tip.style.top = `${y > 16 ? y - 12 : y + this.tip.offsetHeight + 18}px`;
  }

  #listen() {
    const on = (name, listener, options) => this.port.addEventListener(name, listener, options);
    on("wheel", (event) => this.#wheel(event), { passive: false });
    this.frame.addEventListener("keydown", (event) => this.#key(event));
    on("pointerdown", (event) => this.#press(event));
    on("pointermove", (event) => this.#move(event));
    on("pointerleave", (event) => event.pointerType === "touch" || (this.tip.hidden = true));
    for (const name of ["pointerup", "pointercancel"]) {
      on(name, (event) => {
        this.#pointers.delete(event.pointerId);
        this.port.classList.remove("panning");
      });
    }
    on("touchmove", (event) => event.touches.length > 1 && event.preventDefault(), { passive: false });
    on("dblclick", (event) => this.zoomBy(2, this.pointAt(event)));
    // The click that ends a pan selects nothing.
    on("click", (event) => this.#panned && event.detail && event.stopPropagation(), { capture: true });
    new ResizeObserver(() => this.#redraw()).observe(this.port);
  }

  #wheel(event) {
    if (event.deltaY > 0 && this.view.zoom === 1 && !event.ctrlKey) return; // the page scrolls on
    event.preventDefault();
    const rate = event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002;
    this.zoomBy(Math.exp(-event.deltaY * rate), this.pointAt(event));
  }

  #key(event) {
    const action = {
      ArrowLeft: () => this.panBy(-60, 0),
      ArrowRight: () => this.panBy(60, 0),
      ArrowUp: () => this.panBy(0, -60),
      ArrowDown: () => this.panBy(0, 60),
      "+": () => this.zoomBy(1.6),
      "=": () => this.zoomBy(1.6),
      "-": () => this.zoomBy(1 / 1.6),
      0: () => this.reset(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  #press(event) {
    this.#panned = false;
    if (event.button) return;
    if (!this.frame.dispatchEvent(new CustomEvent("mapgrab", { detail: event, cancelable: true }))) return;
    this.#pointers.set(event.pointerId, event);
    if (event.pointerType === "touch") this.#showTip(event);
  }

  #move(event) {
    if (!event.buttons) this.#pointers.delete(event.pointerId); // released outside the map
    const last = this.#pointers.get(event.pointerId);
    if (!last) return event.buttons || this.#showTip(event);
    const apart = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    if (!this.#panned && apart(event, last) < 4) return;
    this.#panned = true;
    this.port.setPointerCapture(event.pointerId);
    this.port.classList.add("panning");
    this.#pointers.set(event.pointerId, event);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    // In a pinch, the finger that rests keeps its point.
    if (other) this.zoomBy(apart(event, other) / (apart(last, other) || 1), this.pointAt(other));
    else this.panBy(last.clientX - event.clientX, last.clientY - event.clientY);
  }

  #add(parent, name, properties) {
    return parent.appendChild(Object.assign(document.createElement(name), properties));
  }

  #addShape(parent, name, attributes) {
    const shape = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
    for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
    return shape;
  }
}
