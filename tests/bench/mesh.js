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

/** For a GLB as the service writes it. */
export function measureGlb(bytes) {
  const jsonEnd = 20 + bytes.readUInt32LE(12);
  const { accessors, bufferViews, meshes } = JSON.parse(bytes.subarray(20, jsonEnd));
  const { buffer } = new Uint8Array(bytes.subarray(jsonEnd + 8));
  const read = (Type, { bufferView, byteOffset = 0, count }, width) =>
    new Type(buffer, (bufferViews[bufferView].byteOffset ?? 0) + byteOffset, width * count);

  const total = { triangles: 0, area: 0, volume: 0 };
  for (const { attributes, indices } of meshes[0].primitives) {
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
