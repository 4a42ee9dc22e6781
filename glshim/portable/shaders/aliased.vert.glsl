uniform float u_width;
uniform float u_margin;

out vec2 v_place;       // along and across, from the corner of fragment 0
flat out ivec4 v_line;  // fragment k is (x + k * y) / z higher than fragment 0, whose counter is w

void main() {
    ivec4 span = fetch(segment(), 0);  // fragment 0's x and y, the count, the step (doubled if y-major)
    v_line = fetch(segment(), 1);
    vec2 side = corner();
    float k = side.x * float(span.z) - 0.5;
    float lowest = (float(v_line.x) + k * float(v_line.y)) / float(v_line.z) - 0.5;
    v_place = vec2(k + 0.5, lowest + mix(-u_margin, u_width + u_margin, side.y));

    float major = k * float(sign(span.w)) + 0.5;
    vec4 offsets = vec4(major, v_place.y, major, lowest + 0.5 * u_width);
    offsets = vec4(span.xyxy) + (abs(span.w) == 2 ? offsets.yxwz : offsets);
    emit(offsets.xy, offsets.zw);
}
