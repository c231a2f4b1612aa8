//! The rules of `psql`.

mod commands;
mod files;
mod memory;
mod outer;
mod quotes;

use lexql_script::client::{
    Client, ClientRules, Context, Form, Origin, Setting, Statement, Step, Stop, Wait,
};
use lexql_script::{Notice, NoticeKind, ScriptDialect};

use crate::session::{self, Parameter};
use crate::{Encoding, PostgreSql};
use memory::{Memory, apply};
use outer::Outer;

impl Client for PostgreSql {
    #[inline]
    fn rules(&mut self) -> ClientRules {
        ClientRules::new()
            .without_lexer()
            .with_parentheses()
            .with_stops(br"\$")
            .with_string_prefixes(b"eEbBxX&")
    }

    #[inline]
    fn at_stop(&mut self, stop: &Stop<'_>, script: &mut Context) -> Result<Step, Wait> {
        let step = match stop.rest()[0] {
            b'\\' => return commands::command(self, stop, script),
            b';' => return Ok(Step::pass()),
            b'$' => quotes::dollar(self, stop)?,
            b'\'' => quotes::prefixed(self, stop),
            _ => Step::pass(),
        };
        if !stop.is_begun()
            && script.recall::<Memory>().is_some_and(|memory| memory.has_new_strings)
            && !stop.starts_line_but_for_comments()
        {
            let message = "psql sees the new standard_conforming_strings only from the next line on; start this statement there";
            script.notify(Notice::new(NoticeKind::DoubtfulCommand, 0..1, message));
        }
        Ok(step)
    }

    #[inline]
    fn stays_open(&mut self, statement: &Statement<'_>, script: &mut Context) -> bool {
        if let Some(segment) = statement.later_segment() {
            return script.remember(Memory::default).outer.follow(self, segment);
        }
        let is_joined = script.recall::<Memory>().is_some_and(|memory| memory.is_joined);
        let mut outer = Outer::default();
        let is_open = (is_joined || outer::may_be_routine(statement.bytes()))
            && outer.follow(self, statement.bytes());
        if is_open {
            script.remember(Memory::default).outer = outer;
        }
        is_open
    }

    #[inline]
    fn run(&mut self, statement: &Statement<'_>, script: &mut Context) {
        let is_joined = script.recall::<Memory>().is_some_and(|memory| {
            memory.last_blocks.clear();
            memory.has_new_strings = false;
            std::mem::take(&mut memory.is_joined)
        });
        // `INSERT`, `UPDATE`, `CREATE`, `ALTER` and `DROP` change nothing.
        let start = statement
            .bytes()
            .first_chunk()
            .map(|start: &[u8; 2]| start.map(|byte| byte.to_ascii_lowercase()));
        if is_joined || !matches!(start.as_ref(), Some(b"in" | b"up" | b"cr" | b"al" | b"dr")) {
            self.run_request(statement.bytes(), is_joined, script);
        }
    }

    fn use_utf8(&mut self) -> Option<&'static str> {
        let was_other = !self.encoding().is_utf8();
        *self = if was_other { self.with_encoding(Encoding::UTF8) } else { *self };
        was_other.then_some("SET client_encoding = 'UTF8';")
    }

    fn settings(&mut self) -> Vec<(&'static str, Setting)> {
        let name = |parameter: Parameter| {
            if parameter == Parameter::Encoding { "charset" } else { parameter.name() }
        };
        Parameter::ALL.map(|parameter| (name(parameter), Setting::Name(parameter.get(self)))).into()
    }

    fn recognise(&mut self, text: &[u8]) -> Option<Origin> {
        files::recognise(text)
    }

    fn dump_forms(&mut self) -> &'static [Form] {
        files::DUMP_FORMS
    }
}

impl PostgreSql {
    /// All its statements are read under the session before it.
    fn run_request(&mut self, request: &[u8], is_joined: bool, script: &mut Context) {
        let before = *self;
        let joined = is_joined.then(|| outer::statements(&before, request));
        for span in joined.into_iter().flatten().chain((!is_joined).then_some(0..request.len())) {
            let text = &request[span.clone()];
            if let Some(block) = outer::data_block(&before, text) {
                script.expect_data(block.last_line());
                script.remember(Memory::default).last_blocks.push(block);
            } else if let Some(change) = session::read(&before, text) {
                apply(self, change, span, script);
            }
        }
        if self.standard_conforming_strings() != before.standard_conforming_strings() {
            script.remember(Memory::default).has_new_strings = true;
        }
    }
}

impl ScriptDialect for PostgreSql {
    #[inline]
    fn client(&mut self) -> &mut dyn Client {
        self
    }
}
