//! How bright a scene comes out on its LEDs.

use crate::SceneFile;
use crate::error::Result;
use raystrip_core::internal::strip_record;

/// The share of full light that white gives, and the flags that would raise it.
pub fn white_in_words(file: &SceneFile) -> Result<String> {
    let share = |strip| f64::from(strip_record(&strip).brightness) / 65_536.0;
    let (percent, gain) = (100.0 * share(file.strip()?), file.gain()?);
    let limit = (gain.share < 1.0).then(|| format!("`--current-limit {}`", gain.full_at));
    let brightness = (share(file.wired_strip()?) < 1.0).then(|| "`--brightness 1`".into());
    let supply = if limit.is_some() { ", if the supply and the wires carry that" } else { "" };
    let flags = Vec::from_iter(brightness.into_iter().chain(limit)).join(" with ");
    let percent =
        if percent < 10.0 { format!("{percent:.1}") } else { percent.floor().to_string() };
    Ok(match flags.is_empty() {
        true => "full brightness".into(),
        false => format!("{percent}% of full brightness; {flags} raises it to full{supply}"),
    })
}
