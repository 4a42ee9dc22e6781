// The records are the model's image, a bit for each pixel.

uniform highp isampler2D u_records;

in vec2 v_place;
out vec4 o_color;

void main() {
    ivec2 pixel = ivec2(v_place);
    if ((texelFetch(u_records, ivec2(pixel.x >> 3, pixel.y), 0).x >> (pixel.x & 7) & 1) == 0) discard;
    o_color = color();
}
