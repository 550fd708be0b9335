//! Notices a current limit that leaves a strip nearly no light.

use raystrip_core::Strip;
use raystrip_core::internal::strip_record;

/// Of full white. Below this an LED has about five steps, and colours turn coarse or vanish.
const LEAST_SHARE: f64 = 0.02;

/// A warning, if a strip's limit holds a white frame to nearly nothing.
pub fn starvation(strip: &Strip) -> Option<String> {
    let (record, limit) = (strip_record(strip), strip.current_limit());
    let idle = record.idle_milliamps();
    let share =
        f64::from(limit - idle) / (f64::from(record.count) * f64::from(record.white_milliamps));
    (share < LEAST_SHARE && record.brightness > 0).then(|| {
        format!(
            "{} LEDs draw {idle} mA when dark, so a limit of {limit} mA leaves {:.1}% of full white; \
             set `current_limit` in `[strip]` to what the supply carries",
            strip.wire_count(),
            (1000.0 * share).floor() / 10.0
        )
    })
}
