// A record is a vertex: its position in clip coordinates, then its colour.

out vec4 v_color;

void main() {
    gl_Position = fetch_floats(gl_VertexID, 0);
    v_color = fetch_floats(gl_VertexID, 1);
}
