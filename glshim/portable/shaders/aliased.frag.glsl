uniform float u_width;
uniform float u_factor;
uniform uint u_pattern;

in vec2 v_place;
flat in ivec4 v_line;
out vec4 o_color;

void main() {
    vec2 pixel = floor(v_place);

    // The numerator can pass 32 bits. Floats find the nearest quotient, and the remainder,
    // which is small and so is right even if its terms wrap, makes that exact.
    float nearest = floor((float(v_line.x) + pixel.x * float(v_line.y)) / float(v_line.z) + 0.5);
    int remainder = v_line.x + int(pixel.x) * v_line.y - int(nearest) * v_line.z;
    float row = pixel.y - nearest + float(remainder < 0);

    bool on_line = row >= 0.0 && row < u_width;
    if (!(on_line && glshim_line_stipple(float(v_line.w) + pixel.x, u_factor, u_pattern))) discard;
    o_color = color();
}
