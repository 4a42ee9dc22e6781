uniform float u_width;

out vec2 v_place;      // along and across, from where the first rectangle starts
flat out vec4 v_line;  // the length, the first rectangle's counter, and the unit direction

void main() {
    vec2 start = fetch_floats(segment(), 0).xy;
    v_line = fetch_floats(segment(), 1);
    vec2 side = corner();
    v_place = vec2(mix(-1.5, v_line.x + 1.5, side.x), (side.y - 0.5) * (u_width + 3.0));
    vec2 centre = start + v_place.x * v_line.zw;
    emit(centre + v_place.y * vec2(-v_line.w, v_line.z), centre);
}
