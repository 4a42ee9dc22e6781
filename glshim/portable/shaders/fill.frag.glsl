uniform uvec4 u_rows[8];
uniform float u_scale;

in vec4 v_color;
out vec4 o_color;

void main() {
    if (!glshim_polygon_stipple((floor(gl_FragCoord.xy) + 0.5) / u_scale, u_rows)) discard;
    o_color = v_color;
}
