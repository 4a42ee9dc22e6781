// Shared by the vertex shaders. Records are pulled from a texture, so that six vertices can
// share one without instancing, which software drivers run as a draw call for each.

uniform vec4 u_viewport;
uniform highp isampler2D u_records;

ivec4 fetch(int record, int field) {
    int texel = record * FIELDS + field;
    return texelFetch(u_records, ivec2(texel & 2047, texel >> 11), 0);
}

vec4 fetch_floats(int record, int field) {
    return intBitsToFloat(fetch(record, field));
}
