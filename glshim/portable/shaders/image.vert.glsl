// One triangle over the whole viewport.

out vec2 v_place;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    v_place = corner * u_viewport.zw;
    gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}
