// The two WebGL programs: shaded triangles, and lines of any width.

// Positions are relative to their layer's middle, so floats suffice far from the origin.
const VIEW = `#version 300 es
uniform mat3 rotation;
uniform vec3 offset, stretch;
uniform float lift;
vec3 toClip(vec3 position) { return (rotation * position + offset + vec3(0, 0, lift)) * stretch; }
`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform vec4 color;
out vec4 pixel;
`;

export const SURFACE = {
  vertex: `${VIEW}
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in float value;
layout(location = 3) in mat3x4 placement; // an instance's rows, so it multiplies from the right
layout(location = 6) in float emphasis;
out vec3 place, direction;
out float amount, mark;
void main() {
  vec3 placed = vec4(position, 1) * placement;
  gl_Position = vec4(toClip(placed), 1);
  place = rotation * placed;
  direction = rotation * (vec4(normal, 0) * placement);
  mark = emphasis;
  amount = value;
}`,
  fragment: `${FRAGMENT}
uniform bool lit, mapped;
in vec3 place, direction;
in float amount, mark;
const vec3 KEY = normalize(vec3(-0.55, 0.5, 0.67)), FILL = normalize(vec3(0.75, -0.35, 0.55));
const vec3 COLD = vec3(0.2, 0.45, 0.95), NEUTRAL = vec3(0.88), HOT = vec3(0.95, 0.35, 0.2);
const vec3 HIGHLIGHT = vec3(1, 0.5, 0.05), FADED = vec3(0.62);
void main() {
  vec3 facet = cross(normalize(dFdx(place)), normalize(dFdy(place)));
  vec3 n = normalize(direction == vec3(0) ? facet : faceforward(direction, -facet, direction));
  vec3 paint = mapped ? mix(NEUTRAL, amount < 0.0 ? COLD : HOT, abs(amount)) : color.rgb;
  if (lit && mark > 0.5) paint = HIGHLIGHT;
  if (mark < -0.5) paint = mix(paint, FADED, lit ? 0.85 : 0.5);
  float diffuse = 0.4 + 0.72 * max(dot(n, KEY), 0.0) + 0.24 * max(dot(n, FILL), 0.0);
  float gloss = 0.22 * pow(max(dot(n, normalize(KEY + vec3(0, 0, 1))), 0.0), 36.0);
  float rim = 0.14 * pow(1.0 - min(abs(n.z), 1.0), 3.0);
  if (lit) paint = mix(paint, vec3(1), 0.22) * diffuse + gloss + rim;
  pixel = vec4(min(paint, 1.0), 1) * color.a;
}`,
};

// Each segment is an instance: a strip of four corners, widened on the screen.
export const LINE = {
  vertex: `${VIEW}
uniform vec2 size;
uniform float width;
layout(location = 0) in vec3 start;
layout(location = 1) in vec3 end;
void main() {
  vec3 a = toClip(start), b = toClip(end);
  vec2 along = normalize((b.xy - a.xy) * size + 1e-9), across = vec2(-along.y, along.x);
  vec2 corner = vec2(gl_VertexID / 2, gl_VertexID % 2) * 2.0 - 1.0;
  vec2 margin = (0.5 * corner.x * along + corner.y * across) * width / size;
  gl_Position = vec4((corner.x < 0.0 ? a : b) + vec3(margin, 0), 1);
}`,
  fragment: `${FRAGMENT}
void main() { pixel = color; }`,
};
