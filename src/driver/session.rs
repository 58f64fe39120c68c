//! What the searches of one call share.

use std::ops::ControlFlow;

use crate::error::Result;
use crate::input::Value;
use crate::options::Options;
use crate::search::fast::Engine;
use crate::search::{Control, Progress, Stop};
use crate::store::Checkpoint;

pub(crate) struct Session<'a> {
    pub engine: Engine,
    pub control: Control<'a>,
    pub checkpoint: Option<Checkpoint>,
    /// Why the call ended before its expressions were evaluated.
    pub stopped_evaluating: Option<Stop>,
}

impl<'a> Session<'a> {
    pub fn new(options: &Options, control: Control<'a>) -> Self {
        Self {
            engine: Engine::new(options.isa(), options.threads.unwrap_or(1)),
            control,
            checkpoint: None,
            stopped_evaluating: None,
        }
    }

    /// Runs `work` in a session of its own, which ends when `must_stop` says so or by the limit on iterations.
    pub fn nested<T>(
        options: &Options,
        must_stop: &mut dyn FnMut() -> bool,
        work: impl FnOnce(&mut Session) -> T,
    ) -> T {
        let mut observer = |_: &Progress| if must_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        work(&mut Session::new(options, Control::new(None, options.max_iterations, Some(&mut observer))))
    }

    /// Opens the checkpoint that the options name, if any.
    pub fn attach_checkpoint(&mut self, values: &[Value], options: &Options) -> Result<()> {
        let Some(path) = &options.checkpoint else { return Ok(()) };
        let (checkpoint, work) = Checkpoint::open(path, values, options)?;
        (self.engine.work, self.control.save_at) = (work, Some(Checkpoint::first_write()));
        self.checkpoint = Some(checkpoint);
        Ok(())
    }

    /// Writes the checkpoint, if there is one.
    pub fn save(&mut self) -> Result<()> {
        if let Some(checkpoint) = &mut self.checkpoint {
            self.control.save_at = Some(checkpoint.write(self.engine.work)?);
        }
        Ok(())
    }
}
