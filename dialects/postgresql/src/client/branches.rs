//! Tracks which branch of `\if` … `\elif` … `\else` … `\endif` `psql` takes.
//!
//! The statements of every branch are listed, but only those of a branch that is known to be taken
//! have effects. A statement can also have whole branches in it:
//!
//! ```sql
//! SELECT 1
//! \if false
//!   + 2;     -- This is not sent, and its `;` ends nothing.
//! \endif
//! ;
//! ```

use lexql_script::client::Step;

use super::arguments::{Argument, joined};
use crate::session::parse_bool;

/// The conditions of `\if`s that are nested deeper than this count as unknown.
const MAX_DEPTH: usize = 1000;

/// Whether `psql` runs some text. The order is from the most likely to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Taken,
    /// It depends on a variable or a shell command, as after `\if :is_new`.
    Unknown,
    Skipped,
}

/// A command that starts or ends a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Conditional {
    If,
    Elif,
    Else,
    Endif,
}

impl Conditional {
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        match name {
            b"if" => Some(Self::If),
            b"elif" => Some(Self::Elif),
            b"else" => Some(Self::Else),
            b"endif" => Some(Self::Endif),
            _ => None,
        }
    }
}

/// An `\if` whose `\endif` has not come yet.
#[derive(Clone, Copy, Debug)]
struct Block {
    /// The reach of the text around the block.
    enclosing: Reach,
    /// Whether the current branch is taken, given that the block is reached.
    current: Reach,
    /// Whether the current branch or an earlier one is taken.
    any_so_far: Reach,
    has_else: bool,
}

impl Block {
    /// Starts the next branch, which is taken only if no earlier one was.
    fn start_branch(&mut self, condition: Reach) {
        self.current = match self.any_so_far {
            Reach::Taken => Reach::Skipped,
            // An earlier branch may have been taken, so even a true condition is not certain.
            Reach::Unknown => condition.max(Reach::Unknown),
            Reach::Skipped => condition,
        };
        self.any_so_far = self.any_so_far.min(condition);
    }
}

/// The blocks that are open, and how the current statement lies among them.
#[derive(Clone, Debug, Default)]
pub(super) struct Branches {
    blocks: Vec<Block>,
    /// The number of open blocks past [`MAX_DEPTH`].
    untracked_blocks: usize,
    /// The number of open blocks whose `\if` is inside the current statement.
    blocks_in_statement: usize,
    /// Whether the current branch is skipped, while the statement that it is in may be sent.
    drops_text: bool,
}

impl Branches {
    /// Whether `psql` runs the text at the current position.
    #[inline]
    pub(super) fn reach(&self) -> Reach {
        let Some(block) = self.blocks.last() else { return Reach::Taken };
        let reach = block.enclosing.max(block.current);
        if self.untracked_blocks > 0 { reach.max(Reach::Unknown) } else { reach }
    }

    pub(super) fn is_in_block(&self) -> bool {
        !self.blocks.is_empty()
    }

    /// Whether the text since the last command is left out of the statement that it is in.
    #[inline]
    pub(super) fn drops_text(&self) -> bool {
        self.drops_text
    }

    /// Returns the answer for a command of `len` bytes that neither sends nor discards a statement.
    pub(super) fn command_step(&self, len: usize) -> Step {
        if self.drops_text { Step::command_after_unsent(len) } else { Step::command(len) }
    }

    /// Says that no statement is open any more. Returns a warning if the last one ended in a branch
    /// that may not be taken, and began before it.
    #[inline]
    pub(super) fn end_statement(&mut self) -> Option<&'static str> {
        let may_go_on = self.blocks_in_statement > 0 && self.reach() == Reach::Unknown;
        self.blocks_in_statement = 0;
        self.drops_text = false;
        may_go_on.then_some(
            "this statement ends inside a later \\if, so psql may send it with the text of another \
             branch; end it after the \\endif",
        )
    }

    /// Returns the warning if `psql` rejects `command` here.
    pub(super) fn rejection(&self, command: Conditional) -> Option<&'static str> {
        match (command, self.blocks.last()) {
            (Conditional::If, _) => None,
            (_, None) => Some("psql rejects this command, because no \\if is open; remove it"),
            // Inside an untracked block, `block` is an outer one, whose `\else` does not count.
            (Conditional::Elif | Conditional::Else, Some(block))
                if block.has_else && self.untracked_blocks == 0 =>
            {
                Some("psql rejects this command, because it follows \\else; remove or move it")
            }
            _ => None,
        }
    }

    /// Runs a command of `len` bytes that is not [rejected](Self::rejection), and returns what the
    /// scanner must do with it. `is_begun` says whether a statement is open.
    pub(super) fn run(
        &mut self,
        command: Conditional,
        arguments: &[Argument],
        len: usize,
        is_begun: bool,
        mut warn: impl FnMut(&'static str),
    ) -> Step {
        let step = self.command_step(len);
        // These three describe the branch before the command. The first means that the open
        // statement began in skipped text, so that none of it is sent.
        let is_statement_skipped = self.reach() == Reach::Skipped && !self.drops_text;
        let was_unknown = self.blocks.last().is_some_and(|block| block.current == Reach::Unknown);
        // This holds if the command ends the branch in which the open statement began.
        let ends_branch_of_statement = command != Conditional::If && self.blocks_in_statement == 0;

        self.move_to_next_branch(command, arguments, &mut warn);
        if !is_begun {
            return step;
        }
        if ends_branch_of_statement && is_statement_skipped {
            // In `\if false`, `SELECT 1`, `\endif`, the `SELECT 1` is discarded with its branch.
            return Step::cancel(len);
        }
        if ends_branch_of_statement && was_unknown && !self.drops_text {
            warn(
                "a statement begins in the branch that ends here, so what psql sends depends on \
                 the condition; end the statement in its branch",
            );
        }
        match command {
            Conditional::If => self.blocks_in_statement += 1,
            Conditional::Endif if !ends_branch_of_statement => self.blocks_in_statement -= 1,
            _ => {}
        }
        // If the statement may be sent but the new branch is skipped, its text is left out.
        self.drops_text = !is_statement_skipped && self.reach() == Reach::Skipped;
        step
    }

    /// Updates the open blocks for `command`. Past `MAX_DEPTH` it only counts them, which bounds
    /// the memory.
    fn move_to_next_branch(
        &mut self,
        command: Conditional,
        arguments: &[Argument],
        warn: &mut impl FnMut(&'static str),
    ) {
        if command == Conditional::If && self.blocks.len() == MAX_DEPTH {
            if self.untracked_blocks == 0 {
                warn("this \\if is nested over 1,000 deep, so its branches count as unknown");
            }
            self.untracked_blocks += 1;
            return;
        }
        if self.untracked_blocks > 0 {
            self.untracked_blocks -= usize::from(command == Conditional::Endif);
            return;
        }
        if command == Conditional::If {
            // A new block has taken no branch yet. The `match` below starts its first.
            let (enclosing, none) = (self.reach(), Reach::Skipped);
            self.blocks.push(Block { enclosing, current: none, any_so_far: none, has_else: false });
        }
        let Some(block) = self.blocks.last_mut() else { return };
        match command {
            Conditional::If | Conditional::Elif => block.start_branch(condition(arguments, warn)),
            Conditional::Else => {
                block.has_else = true;
                block.start_branch(Reach::Taken);
            }
            Conditional::Endif => {
                self.blocks.pop();
            }
        }
    }
}

/// Evaluates the condition of `\if on` or `\elif :name`. One that is no Boolean counts as false.
fn condition(arguments: &[Argument], warn: &mut impl FnMut(&'static str)) -> Reach {
    let Some(text) = joined(arguments, " ") else { return Reach::Unknown };
    match parse_bool(&text) {
        Ok(true) => Reach::Taken,
        Ok(false) => Reach::Skipped,
        Err(_) => {
            warn("psql takes this condition for false; write a Boolean value or a :variable");
            Reach::Skipped
        }
    }
}
