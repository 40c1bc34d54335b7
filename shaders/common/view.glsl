// The camera and the output, for every shader of the renderer. View space looks down -z. Matches ViewConstants.
layout(push_constant) uniform View {
    vec4 right; // World axes of the camera, and in w the view matrix's translation.
    vec4 up;
    vec4 back;
    vec4 lens;       // ndc = lens.xy * plane + lens.zw, where plane is view.xy, or view.xy / depth in perspective.
    vec4 depthTerms; // clip.z = x * view.z + y, and clip.w = z * view.z + w.
    vec4 viewport;   // x, y, width, height
    vec2 depthRange; // Near and far, as distances along -z.
#ifdef VIEW_OWN_MEMBERS
    VIEW_OWN_MEMBERS // Up to 24 bytes that the includer declares.
#endif
} view;

const int outputLinear = 0, outputSrgb = 1, outputGeometry = 2;
layout(constant_id = 0) const int outputKind = outputLinear;
layout(constant_id = 1) const bool perspective = false;

vec3 rotateToView(vec3 world) {
    return vec3(dot(view.right.xyz, world), dot(view.up.xyz, world), dot(view.back.xyz, world));
}

vec3 pointToView(vec3 world) {
    return rotateToView(world) + vec3(view.right.w, view.up.w, view.back.w);
}

vec3 rotateToWorld(vec3 v) {
    return view.right.xyz * v.x + view.up.xyz * v.y + view.back.xyz * v.z;
}

vec4 viewToClip(vec3 v) {
    float w = view.depthTerms.z * v.z + view.depthTerms.w;
    return vec4(view.lens.xy * v.xy + view.lens.zw * w, view.depthTerms.x * v.z + view.depthTerms.y, w);
}

// The width of a pixel at a distance along -z.
float pixelWidth(float depth) {
    return abs(2.0 / (view.lens.x * view.viewport.z)) * (perspective ? depth : 1.0);
}
