//! Prints the JavaScript AST with swc, and records where each piece came from.
//!
//! A front end hands over its top-level statements as it makes them, so that the whole AST never
//! exists at once. For a large program they are printed on a second thread meanwhile.

mod comments;
mod layout;
mod output;
mod page;
mod press;
mod source_map;
mod tracer;
mod wrap;
mod writer;

use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};

use swc_ecma_ast::{ModuleItem, Stmt};

use crate::js::Options;
use crate::source::{Diagnostic, Source, Span, limits, threads};
use press::{Job, Press};

pub use output::Output;
pub use page::INSPECT;
pub use source_map::{SourceMap, TokenAt};

/// How many jobs go to the other thread at a time, and how many such batches may wait there.
const BATCH: usize = 32;
const BACKLOG: usize = 16;

/// Prints what `lower` makes.
pub fn print(
    source: &Source,
    options: &Options,
    token_at: TokenAt,
    lower: impl FnOnce(&mut Printer) -> Result<(), Diagnostic>,
) -> Result<Output, Diagnostic> {
    std::thread::scope(|scope| {
        let (sender, batches) = sync_channel::<Vec<Job>>(BACKLOG);
        let (give_back, printed) = channel();
        let elsewhere = move || {
            let mut press = Press::new(source, options);
            for batch in batches {
                batch.iter().try_for_each(|job| press.run(job))?;
                _ = give_back.send(batch);
            }
            Ok(press.finish(token_at))
        };
        let is_large = threads::is_worth_sharing(source.shown_text().len());
        let Some(thread) = is_large.then(|| threads::spawn(scope, elsewhere).ok()).flatten() else {
            let mut press = Press::new(source, options);
            lower(&mut Printer { source, options, run: &mut |job| press.run(&job) })?;
            return Ok(press.finish(token_at));
        };
        let mut post = Post { sender, printed, batch: Vec::new() };
        let lowered = lower(&mut Printer { source, options, run: &mut |job| post.add(job) });
        let sent = post.send();
        drop(post);
        // What was printed came first, and so does its error.
        let output = threads::join(thread)?;
        lowered.and(sent).map(|()| output)
    })
}

struct Post {
    sender: SyncSender<Vec<Job>>,
    /// Batches come back to be freed, since allocators are slow to free another thread's memory.
    printed: Receiver<Vec<Job>>,
    batch: Vec<Job>,
}

impl Post {
    fn add(&mut self, job: Job) -> Result<(), Diagnostic> {
        self.batch.push(job);
        if self.batch.len() < BATCH { Ok(()) } else { self.send() }
    }

    /// The other thread stops early only at the size limit.
    fn send(&mut self) -> Result<(), Diagnostic> {
        self.printed.try_iter().take(2).for_each(drop);
        self.sender.send(std::mem::take(&mut self.batch)).map_err(|_| limits::output_too_large())
    }
}

/// Takes a program's top-level items, in order.
pub struct Printer<'a> {
    source: &'a Source,
    options: &'a Options,
    run: &'a mut dyn FnMut(Job) -> Result<(), Diagnostic>,
}

impl Printer<'_> {
    pub fn is_minifying(&self) -> bool {
        self.options.minify
    }

    /// Returns those of the source's comments that the output is to have. Each is printed where
    /// [`crate::js::comment`] marks its place.
    pub fn keep_comments<'c>(&mut self, all: &'c [Span]) -> Result<&'c [Span], Diagnostic> {
        let has_shebang = self.source.shown_text().starts_with("#!");
        let kept = if self.options.comments { &all[usize::from(has_shebang)..] } else { &[] };
        (self.run)(Job::Comments(kept.into())).map(|()| kept)
    }

    pub fn statements(
        &mut self,
        statements: impl IntoIterator<Item = Stmt>,
    ) -> Result<(), Diagnostic> {
        self.items(statements.into_iter().map(ModuleItem::Stmt).collect())
    }

    pub fn items(&mut self, items: Vec<ModuleItem>) -> Result<(), Diagnostic> {
        if items.is_empty() { Ok(()) } else { (self.run)(Job::Items(items)) }
    }

    /// Prints the prelude's functions, which have no place in the source.
    pub fn helpers(&mut self, declarations: Vec<Stmt>) -> Result<(), Diagnostic> {
        (self.run)(Job::LeaveSource)?;
        self.statements(declarations)
    }
}
