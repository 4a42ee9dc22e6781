// The two stipple tests of OpenGL 4.6, for GLSL 3.30 and GLSL ES 3.00.

// Section 14.5.2.1. `counter` is at least 0; its fraction is ignored.
bool glshim_line_stipple(highp float counter, highp float factor, highp uint pattern) {
    highp uint bit = uint((floor(counter) + 0.03125) / factor) & 15u;
    return (pattern >> bit & 1u) != 0u;
}

// Section 14.6.2. `rows` is the mask's 32 row words, bottom row first, four to a vector.
bool glshim_polygon_stipple(highp vec2 window, highp uvec4 rows[8]) {
    highp uvec2 pixel = uvec2(window) & 31u;
    return (rows[pixel.y >> 2][pixel.y & 3u] >> (31u - pixel.x) & 1u) != 0u;
}
