// Draws the mechanism at the slider's cam angle. Faces are painted from the back to the front.
"use strict";
const scene = JSON.parse(document.getElementById("scene").textContent);
const [live, slider, play, readouts] = ["live", "angle", "play", "readouts"].map((id) => document.getElementById(id));
const canvas = live.querySelector("canvas");
const pen = canvas.getContext("2d");
const [low, high] = scene.bounds;
const middle = low.map((end, axis) => (end + high[axis]) / 2);
const eye = scene.flat ? { azimuth: -Math.PI / 2, elevation: Math.PI / 2 } : { azimuth: -1.08, elevation: 0.49 };
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

// Right, up and towards the viewer.
function viewAxes() {
  const [c, s, level, rise] = [Math.cos(eye.azimuth), Math.sin(eye.azimuth), Math.cos(eye.elevation), Math.sin(eye.elevation)];
  const axes = [[-s, c, 0], [-c * rise, -s * rise, level], [c * level, s * level, rise]];
  return scene.up === "z" ? axes : axes.map(([z, x, y]) => [x, y, z]);
}

// A part's faces in the view's frame.
function faces(part, angle, axes) {
  const pose = scene.poses[part.pose].slice(12 * angle, 12 * angle + 12);
  const points = [];
  for (let k = 0; k < part.vertices.length; k += 3) {
    const own = part.vertices.slice(k, k + 3);
    const placed = middle.map((centre, row) => dot(pose.slice(4 * row), own) + pose[4 * row + 3] - centre);
    points.push(axes.map((axis) => dot(axis, placed)));
  }
  const found = [];
  for (let k = 0; k < part.faces.length; k += part.corners) {
    const corners = part.faces.slice(k, k + part.corners).map((index) => points[index]);
    found.push({ part, corners, depth: corners.reduce((sum, corner) => sum + corner[2], 0) / part.corners });
  }
  return found;
}

function shade({ part, corners }) {
  const [a, b] = [[2, 0], [corners.length - 1, 1]].map(([to, from]) => corners[to].map((x, k) => x - corners[from][k]));
  const normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const light = 0.5 + (0.5 * Math.abs(dot(normal, [-0.25, 0.45, 0.86]))) / (Math.hypot(...normal) || 1);
  return `rgb(${[1, 3, 5].map((at) => Math.round(light * parseInt(part.colour.slice(at, at + 2), 16)))})`;
}

function paint(face, scale, pixel) {
  const { colour, style } = face.part;
  pen.beginPath();
  for (const [x, y] of face.corners) pen.lineTo(canvas.width / 2 + scale * x, canvas.height / 2 - scale * y);
  const open = style === "line" || style === "dashed";
  pen.fillStyle = !scene.flat ? shade(face) : style === "veiled" ? `${colour}40` : colour;
  pen.strokeStyle = !scene.flat ? pen.fillStyle : colour === "#FFFFFF" ? "#666666" : colour;
  pen.lineWidth = pixel * (!scene.flat ? 0.5 : open ? 1 : 1.6);
  pen.setLineDash(style === "dashed" ? [5 * pixel, 4 * pixel] : []);
  if (!open) {
    pen.closePath();
    pen.fill();
  }
  pen.stroke();
}

function paintRuler(scale, pixel) {
  const most = canvas.width / 7 / scale;
  const decade = 10 ** Math.floor(Math.log10(most));
  const length = decade * [5, 2, 1].find((step) => step * decade <= most * 1.0001);
  pen.fillStyle = "#56616c";
  pen.font = `${13 * pixel}px system-ui, sans-serif`;
  pen.fillRect(0, canvas.height - 12 * pixel, length * scale, 2 * pixel);
  pen.fillText(`${+length.toPrecision(1)} ${scene.units}`, 0, canvas.height - 18 * pixel);
}

function draw() {
  const angle = slider.valueAsNumber;
  const pixel = 2; // Fine enough to print.
  canvas.width = pixel * canvas.clientWidth;
  canvas.height = pixel * canvas.clientHeight;
  if (!canvas.width) return;
  pen.lineJoin = "round";
  const axes = viewAxes();
  const sides = high.map((end, axis) => end - low[axis]);
  const extent = (axis) => Math.min(dot(axis.map(Math.abs), sides), scene.flat ? Infinity : scene.diameter);
  const scale = 0.96 * Math.min(canvas.width / extent(axes[0]), canvas.height / extent(axes[1]));
  const all = scene.parts.flatMap((part) => faces(part, angle, axes));
  if (!scene.flat) all.sort((a, b) => a.depth - b.depth);
  for (const face of all) paint(face, scale, pixel);
  paintRuler(scale, pixel);
  const figures = scene.readouts.map(({ label, unit, values }) => [label, values[angle].toFixed(unit === " inch" ? 4 : 2) + unit]);
  readouts.replaceChildren(...[["Cam angle", `${angle}°`], ...figures].map(([label, value]) => {
    const [entry, figure] = ["span", "b"].map((tag) => document.createElement(tag));
    figure.textContent = value;
    entry.append(`${label} `, figure);
    return entry;
  }));
}

let request = 0;
function turn(from, since) {
  request = requestAnimationFrame((now) => {
    slider.value = Math.floor(from + 0.06 * (now - (since ?? now))) % 360;
    draw();
    turn(from, since ?? now);
  });
}

function stop() {
  cancelAnimationFrame(request);
  request = 0;
  play.textContent = "Turn";
}

play.addEventListener("click", () => {
  if (request) return stop();
  play.textContent = "Stop";
  turn(slider.valueAsNumber);
});
slider.addEventListener("input", () => {
  stop();
  draw();
});
canvas.addEventListener("pointermove", (event) => {
  if (scene.flat || !event.buttons) return;
  eye.azimuth -= event.movementX / 120;
  eye.elevation = Math.max(-1.57, Math.min(1.57, eye.elevation + event.movementY / 120));
  draw();
});
addEventListener("resize", draw);
live.hidden = false;
draw();
