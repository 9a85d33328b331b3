// What glass and metal mirror: a light ceiling, a dark floor, and tall windows all round.
shader_type sky;

const float WINDOWS = 20.0;
const vec3 DAYLIGHT = vec3(2.9, 3.1, 3.4);

void sky() {
	vec3 room = mix(vec3(0.1, 0.09, 0.08), vec3(0.7, 0.71, 0.75), smoothstep(-0.2, 0.5, EYEDIR.y));
	float across = abs(fract(atan(EYEDIR.x, EYEDIR.z) / TAU * WINDOWS) - 0.5);
	float is_pane = (1.0 - smoothstep(0.12, 0.13, across)) * smoothstep(0.012, 0.018, across);
	float fade = smoothstep(-0.6, -0.1, EYEDIR.y) * (1.0 - smoothstep(0.25, 0.27, EYEDIR.y));
	COLOR = mix(room, DAYLIGHT, is_pane * fade);
}
