//! What the searches of one call share.

use crate::error::Result;
use crate::input::Value;
use crate::options::Options;
use crate::search::Control;
use crate::search::fast::Engine;
use crate::store::Checkpoint;

pub(crate) struct Session<'a> {
    pub engine: Engine,
    pub control: Control<'a>,
    pub checkpoint: Option<Checkpoint>,
}

impl<'a> Session<'a> {
    pub fn new(options: &Options, control: Control<'a>) -> Self {
        Self { engine: Engine::new(options.isa(), options.threads.unwrap_or(1)), control, checkpoint: None }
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
