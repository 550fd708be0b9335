// The choices within the core's records. `layout.rs` declares the records, and a `read_` function for each.

// A placement's pose.
const UPRIGHT = 0u;
const TURNED = 1u;
const STRETCHED = 2u;
const VANISHED = 3u;

// An object's form.
const BALL = 0u;
const BOX = 1u;
const SIMPLEX = 2u;
const PATCHES = 3u;
const TRIANGLES = 4u;

// An object's traits.
const HAS_CLEARANCE = 1u;
const IS_CLOSED = 2u;

// A paint's pattern.
const MIDDLE = 0u;
const GRADIENT = 1u;
const RADIAL = 2u;
const CHECKER = 3u;

// A light's spread.
const POINT = 0u;
const SPOT = 1u;
const PLANE = 2u;
const DISTANT = 3u;

var<private> scene: Header;
