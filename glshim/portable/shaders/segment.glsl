// A segment is drawn as two triangles that cover it with room to spare. The fragment shader
// then decides. A record is two fields of geometry and, if SHADED, four of attributes.

#ifdef SHADED
out float v_t;
flat out vec4 v_start_color, v_end_color;
flat out vec2 v_inverse_w;
#endif

int segment() {
    return gl_VertexID / 6;
}

// 0 or 1 along the segment, and 0 or 1 across it.
vec2 corner() {
    return vec2(ivec2(0x2c, 0x1a) >> gl_VertexID % 6 & 1);
}

// Place the corner at `window`, with the attributes of the point `centre` on the line.
void emit(vec2 window, vec2 centre) {
    float depth = 0.5;
#ifdef SHADED
    vec4 line = fetch_floats(segment(), 2), ends = fetch_floats(segment(), 3);
    v_t = dot(centre - line.xy, line.zw);               // equation 14.5
    depth = clamp(mix(ends.x, ends.y, v_t), 0.0, 1.0);  // 14.7; the spare room must not be clipped
    v_inverse_w = ends.zw;
    v_start_color = fetch_floats(segment(), 4);
    v_end_color = fetch_floats(segment(), 5);
#endif
    gl_Position = vec4(vec3((window - u_viewport.xy) / u_viewport.zw, depth) * 2.0 - 1.0, 1.0);
}
