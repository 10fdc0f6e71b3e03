// <route-map>: the report's map as an element. Set `drawing`, and optionally `selected`, `pointed` and `ray`.

import { drawTiles } from "./tiles.js";

class RouteMapElement extends HTMLElement {
  #selected = null;
  #pointed = -1;
  #ray = null;

  set drawing(markup) {
    const holder = Object.assign(document.createElement("template"), { innerHTML: markup });
    const frame = document.adoptNode(holder.content.firstElementChild);
    if (this.map) return this.map.show(frame);
    this.append(frame);
    frame.addEventListener("mapview", () => this.map && this.#decorate());
    frame.addEventListener("mapgrab", (event) => this.ongrab?.(event.detail, this.map) && event.preventDefault());
    frame.addEventListener("touchstart", (event) => this.#holdStill(event), { passive: false });
    this.map = new RouteMap(frame);
  }

  /** A route's number. */
  set selected(number) {
    this.#selected = number;
    this.#decorate();
  }

  /** A node to ring. */
  set pointed(node) {
    this.#pointed = node ?? -1;
    this.#decorate();
  }

  /** The angle of a ray from the depot, in degrees. */
  set ray(angle) {
    this.#ray = angle;
    this.#decorate();
  }

  showRoute(number) {
    const walk = this.map.walks.find(({ group }) => group.dataset.route === String(number));
    if (walk) this.map.fit(walk.nodes);
  }

  /** A finger on a customer drags it, rather than scrolling the page. */
  #holdStill(event) {
    if (this.ongrab && event.touches.length === 1 && document.body.classList.contains("holding"))
      event.preventDefault();
  }

  #decorate() {
    if (!this.map?.window.scale) return;
    const chosen = this.querySelector(`.route[data-route="${Number(this.#selected)}"]`);
    this.querySelector(".route.selected")?.classList.remove("selected");
    chosen?.classList.add("selected");
    this.classList.toggle("has-selection", Boolean(chosen));
    this.#pin("map-pointer", this.#pointed);
    const ray = this.#pin("map-ray", this.#ray == null ? -1 : 0);
    if (ray) ray.style.rotate = `${-this.#ray}deg`;
    drawTiles(this.map);
  }

  /** An element that sits on a node. */
  #pin(className, node) {
    const [point, { scale, left, top }] = [this.map.places.points[node], this.map.window];
    let pin = this.querySelector(`.${className}`);
    if (!point) return pin?.remove();
    pin ??= this.map.port.appendChild(Object.assign(document.createElement("div"), { className }));
    Object.assign(pin.style, { left: `${(point[0] - left) * scale}px`, top: `${(point[1] - top) * scale}px` });
    return pin;
  }
}

customElements.define("route-map", RouteMapElement);
