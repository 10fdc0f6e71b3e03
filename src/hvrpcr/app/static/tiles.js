// A street map behind a geographic instance, if the app was started with --tiles.

const TEMPLATE = document.querySelector("meta[name=tiles]").content;
const TILE_PIXELS = 256;
const DEEPEST_LEVEL = 19;

export function drawTiles(map) {
  let layer = map.port.querySelector(".map-tiles");
  if (!TEMPLATE || !map.places.world) return layer?.remove();
  if (!layer) map.port.prepend((layer = Object.assign(document.createElement("div"), { className: "map-tiles" })));
  const [worldLeft, worldTop, side] = map.places.world;
  const { scale, left, top, width, height } = map.window;
  const level = Math.min(Math.max(Math.round(Math.log2((side * scale) / TILE_PIXELS)), 0), DEEPEST_LEVEL);
  const [count, size] = [2 ** level, (side * scale) / 2 ** level];
  const [originX, originY] = [(worldLeft - left) * scale, (worldTop - top) * scale];
  const unused = new Map([...layer.children].map((image) => [image.dataset.tile, image]));
  for (let row = Math.max(Math.floor(-originY / size), 0); row < count && originY + row * size < height; row++) {
    for (let column = Math.floor(-originX / size); originX + column * size < width; column++) {
      const tile = `${level}/${column}/${row}`;
      const image =
        unused.get(tile) ?? layer.appendChild(newTile(tile, level, ((column % count) + count) % count, row));
      unused.delete(tile);
      image.style.cssText = `left:${originX + column * size}px;top:${originY + row * size}px;width:${size + 0.5}px`;
    }
  }
  for (const image of unused.values()) image.remove();
  layer.dataset.credit = `Street map: ${new URL(TEMPLATE).hostname}`;
}

function newTile(tile, z, x, y) {
  const image = Object.assign(new Image(), { alt: "", onerror: () => (image.hidden = true) });
  image.dataset.tile = tile;
  image.src = TEMPLATE.replace(/\{([zxy])\}/g, (_, name) => ({ z, x, y })[name]);
  return image;
}
