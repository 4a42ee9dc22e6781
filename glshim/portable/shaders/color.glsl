// The colour of a segment's fragment.

#ifdef SHADED
in float v_t;
flat in vec4 v_start_color, v_end_color;
flat in vec2 v_inverse_w;

vec4 color() {  // equation 14.6
    float t = clamp(v_t, 0.0, 1.0);
    return mix(v_start_color, v_end_color, t * v_inverse_w.y / mix(v_inverse_w.x, v_inverse_w.y, t));
}
#else
uniform vec4 u_color;

vec4 color() {
    return u_color;
}
#endif
