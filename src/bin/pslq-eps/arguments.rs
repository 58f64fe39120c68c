//! The command line. Every `--some-name` but a few is the library's option `some_name`.

use std::path::PathBuf;

use lexopt::{Arg, Parser, ValueExt};
use pslq_eps::Options;

use crate::Fallible;

const TASKS: [&str; 7] = ["field", "find", "fit", "identify", "minpoly", "plan", "verify"];
/// Options that need no value.
const SWITCHES: [&str; 5] = ["all", "gaussian", "evidence", "rewrite", "auto_digits"];
/// Options of the library that the command has no use for.
const HIDDEN: [&str; 2] = ["task", "watch_sigint"];
/// The library's limit.
const MOST_THREADS: usize = 256;

pub enum Request {
    Help,
    Version,
    Call(Box<Call>),
}

#[derive(Default)]
pub struct Call {
    /// `None` is standard input.
    pub file: Option<PathBuf>,
    pub saved: Option<PathBuf>,
    pub options: Options,
}

pub fn parse() -> Fallible<Request> {
    let mut parser = Parser::from_env();
    let mut call = Call::default();
    // The result is the same for any number of threads.
    if let Ok(cores) = std::thread::available_parallelism() {
        call.options.set("threads", &cores.get().min(MOST_THREADS).to_string())?;
    }
    let mut words = Vec::new();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Short('h') | Arg::Long("help") => return Ok(Request::Help),
            Arg::Short('V') | Arg::Long("version") => return Ok(Request::Version),
            Arg::Long("json") => {}
            Arg::Long("saved") => call.saved = Some(parser.value()?.into()),
            Arg::Long(flag) => {
                let (flag, name) = (format!("--{flag}"), flag.replace('-', "_"));
                // Only an unknown name fails in the same words whatever its value.
                let complaint = |value: &str| Options::new().set(&name, value).err();
                if HIDDEN.contains(&name.as_str()) || complaint("1").is_some_and(|error| Some(error) == complaint("\0"))
                {
                    return Err(format!("unknown option {flag:?}; see pslq-eps --help").into());
                }
                let value = if SWITCHES.contains(&name.as_str()) {
                    parser.optional_value().unwrap_or("true".into())
                } else {
                    parser.value()?
                };
                call.options.set(&name, &value.string()?)?;
            }
            Arg::Short(_) => return Err(argument.unexpected().into()),
            Arg::Value(word) => words.push(word),
        }
    }
    match &words[..] {
        [] => return Err(format!("name a command: {}; see pslq-eps --help", TASKS.join(", ")).into()),
        [task, ..] if task == "help" => return Ok(Request::Help),
        [task, ..] if !TASKS.iter().any(|known| task == known) => {
            return Err(format!("unknown command {task:?}; the commands are {}", TASKS.join(", ")).into());
        }
        [_, _, extra, ..] => return Err(format!("unexpected argument {extra:?}: the values come from one file").into()),
        [task, file @ ..] => {
            call.options.set("task", &task.to_string_lossy())?;
            call.file = file.first().filter(|file| *file != "-").map(PathBuf::from);
        }
    }
    Ok(Request::Call(Box::new(call)))
}
