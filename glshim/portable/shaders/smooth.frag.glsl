uniform float u_width;
uniform float u_factor;
uniform uint u_pattern;

in vec2 v_place;
flat in vec4 v_line;
out vec4 o_color;

// The share of a pixel on the near side of an edge that is `distance` past its centre.
float share(float distance) {
    float long_side = max(abs(v_line.z), abs(v_line.w)), short_side = min(abs(v_line.z), abs(v_line.w));
    float rest = max(0.5 * (long_side + short_side) - abs(distance), 0.0);
    float beyond = rest < short_side ? rest * rest / (2.0 * long_side * short_side)
                                     : (rest - 0.5 * short_side) / long_side;
    return distance < 0.0 ? beyond : 1.0 - beyond;
}

void main() {
    float along = v_place.x, across = v_place.y;

    // Section 14.5.2.3: a pixel can touch three of the unit rectangles.
    float dashes = 0.0;
    for (int i = -1; i <= 1; i++) {
        float start = floor(along) + float(i), end = min(start + 1.0, v_line.x);
        if (start >= 0.0 && start < end && glshim_line_stipple(v_line.y + start, u_factor, u_pattern))
            dashes += share(end - along) - share(start - along);
    }
    float coverage = dashes * (share(0.5 * u_width - across) - share(-0.5 * u_width - across));
    if (coverage < 0.002) discard;
    o_color = color() * vec4(1.0, 1.0, 1.0, coverage);
}
