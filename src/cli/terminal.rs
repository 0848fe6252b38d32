//! Standard output and standard error: colour, progress, and readers that go away.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::error::{Error, Result};
use crate::summary::{printable, steers_terminal};

/// A run that ends sooner shows no progress bar.
const BAR_DELAY: Duration = Duration::from_millis(300);
const BAR_STEPS: f64 = 1e12;

/// Prints text for people. On a terminal its first paragraph, the answer, is bold.
pub(super) fn print_summary(text: &str) -> Result<()> {
    let text = printable(text);
    let (answer, details) = text.split_at(text.find("\n\n").unwrap_or(0));
    let bold = style_for(&io::stdout(), Style::new().bold());
    print_raw(&format!("{bold}{answer}{bold:#}{details}"))
}

/// Prints JSON, escaping the control characters that JSON would let through.
pub(super) fn print_json(json: &str) -> Result<()> {
    let mut safe = String::with_capacity(json.len());
    for character in json.chars() {
        if steers_terminal(character) {
            safe.push_str(&format!("\\u{:04x}", u32::from(character)));
        } else {
            safe.push(character);
        }
    }
    print_raw(&safe)
}

/// A reader that has seen enough, such as `head`, is no failure.
pub(super) fn print_raw(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::write("to standard output", error))
        }
        _ => Ok(()),
    }
}

pub(super) fn error(message: &str) {
    labelled("error", AnsiColor::Red, message);
}

/// Shows each warning once.
pub(super) fn warn(messages: &[String]) {
    static SHOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    for message in messages {
        if shown.insert(message.clone()) {
            labelled("warning", AnsiColor::Yellow, message);
        }
    }
}

pub(super) fn note(message: &str) {
    labelled("note", AnsiColor::Cyan, message);
}

fn labelled(label: &str, colour: AnsiColor, message: &str) {
    let style = style_for(&io::stderr(), colour.on_default().bold());
    write_error(&format!(
        "{style}{label}:{style:#} {}\n",
        printable(message)
    ));
}

/// Prints a message that has its own label.
pub(super) fn print_error(text: &str) {
    write_error(&printable(text));
}

fn write_error(text: &str) {
    // If standard error fails there is nowhere left to say so.
    let _ = io::stderr().write_all(text.as_bytes());
}

fn style_for(stream: &impl IsTerminal, style: Style) -> Style {
    let unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
    if stream.is_terminal() && !unwanted {
        style
    } else {
        Style::new()
    }
}

/// Does `work`, which reports each fraction that it completes, with a bar if it takes long and
/// standard error is a terminal.
pub(super) fn with_progress<T>(work: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T) -> T {
    if !io::stderr().is_terminal() {
        return work(&|_| {});
    }
    let style = ProgressStyle::with_template("{bar:40} {percent:>3} %  {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::with_draw_target(Some(BAR_STEPS as u64), ProgressDrawTarget::hidden())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    work(&|fraction| {
        if bar.is_hidden() && bar.elapsed() > BAR_DELAY {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.inc((fraction * BAR_STEPS) as u64);
    })
}
