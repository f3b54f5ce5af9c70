use std::path::PathBuf;

use crate::commands::differential::{Comparing, Without, exam};
use crate::system::files::{paths, patterns};
use crate::system::launcher::Node;
use crate::system::terminal::{self, Result, Stop};
use crate::tools::grading::{Step, problem_as_json};

/// Print a report card for your own Egg interpreter or compiler
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("subject").args(["files", "interpreter", "compiler"]).required(true),
    after_help = "\
Examples:
  eggc grade egg.js
  eggc grade egg.js arrays.js comments.js
  eggc grade --interpreter 'python3 egg.py {}' --without javascript
  eggc grade --compiler 'node my-compiler.js {}' --without arrays,comments,set --json"
)]
pub struct Grade {
    /// Your JavaScript, as it is. It gets run, so name only files that you trust
    #[arg(value_name = "FILE", value_parser = paths::argument())]
    files: Vec<PathBuf>,
    /// Print the report card as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    without: Without,
    #[command(flatten)]
    comparing: Comparing,
}

impl Grade {
    pub async fn run(mut self) -> Result {
        let result = self.grade().await;
        if let Err(stop @ (Stop::Refusal(_) | Stop::Detailed { .. })) = &result
            && self.json
        {
            _ = terminal::print(&format!("{:#}\n", problem_as_json(&stop.clone().message())));
        }
        result
    }

    async fn grade(&mut self) -> Result {
        if self.files.iter().any(|file| paths::is_stdio(file)) {
            return Err(Stop::refusal("grade cannot read standard input; name the file"));
        }
        if !self.files.is_empty() {
            self.comparing.use_files(patterns::expand(&self.files));
        }
        let node = Node::new(&self.comparing.node)?;
        let exam = exam::sit(&node, &self.comparing, &self.without.features).await?;
        let Step::Done(card) = exam.step() else { unreachable!("every question has its answer") };
        let text = if self.json { format!("{:#}\n", card.to_json()) } else { card.to_text() };
        let printed = terminal::print(&text);
        if card.is_passed() { printed } else { Err(Stop::Fault) }
    }
}
