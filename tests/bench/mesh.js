// Measures of meshes, by which two sides' answers are compared.

const UNSIGNED_SHORT = 5123;

/** Each triangle's area, and the signed volume between it and the origin. */
export function* triangleMeasures(positions, indices) {
  const corner = (i) => positions.subarray(3 * indices[i], 3 * indices[i] + 3);
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [corner(i), corner(i + 1), corner(i + 2)];
    const minor = (j, k) => (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
    const [x, y, z] = [minor(1, 2), minor(2, 0), minor(0, 1)];
    yield { area: Math.hypot(x, y, z) / 2, volume: (x * a[0] + y * a[1] + z * a[2]) / 6 };
  }
}

export function meshVolume(positions, indices) {
  let sum = 0;
  for (const { volume } of triangleMeasures(positions, indices)) sum += volume;
  return sum;
}

/** For a GLB as the service writes it. Every instance counts, at the size of its mesh. */
export function measureGlb(bytes) {
  const jsonEnd = 20 + bytes.readUInt32LE(12);
  const { accessors, bufferViews, meshes, nodes } = JSON.parse(bytes.subarray(20, jsonEnd));
  const { buffer } = new Uint8Array(bytes.subarray(jsonEnd + 8));
  const read = (Type, { bufferView, byteOffset = 0, count }, width) =>
    new Type(buffer, (bufferViews[bufferView].byteOffset ?? 0) + byteOffset, width * count);

  const total = { triangles: 0, area: 0, volume: 0 };
  const primitives = nodes.flatMap(({ mesh }) => meshes[mesh]?.primitives ?? []);
  for (const { attributes, indices } of primitives) {
    const Index = accessors[indices].componentType === UNSIGNED_SHORT ? Uint16Array : Uint32Array;
    const positions = read(Float32Array, accessors[attributes.POSITION], 3);
    for (const { area, volume } of triangleMeasures(
      positions,
      read(Index, accessors[indices], 1),
    )) {
      total.triangles++;
      total.area += area;
      total.volume += volume;
    }
  }
  return total;
}
