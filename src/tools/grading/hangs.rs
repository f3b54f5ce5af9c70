//! What to do when loading a reader's files never ends. The step that hangs is skipped, and loading starts
//! again, so that an endless example at the top level costs nobody their card.

/// After this many steps that never end, the files are given up.
const MOST_HANGS: usize = 4;

pub const NEVER_ENDS: &str = "loading it never ends; is there an endless loop at its top level?";

/// Whether another try can help, given the step that had begun last and those that are skipped already.
pub fn can_skip(step: &str, skipped: &[String]) -> bool {
    !step.is_empty() && !skipped.iter().any(|earlier| earlier == step) && skipped.len() < MOST_HANGS
}
