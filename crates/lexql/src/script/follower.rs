//! What the dialects make of the text between one `;` and the next.

use std::ops::Range;

use super::ScriptDialect;
use super::notice::Notices;

#[derive(Clone, Debug)]
pub(super) struct Follower {
    #[cfg(feature = "sqlite")]
    triggers: lexql_sqlite::Triggers,
    #[cfg(feature = "mysql")]
    routines: lexql_mysql::Routines,
    /// Made at the first `SET`. It runs ahead of the scanner's session until the statement ends.
    #[cfg(feature = "mysql")]
    tracker: Option<Box<lexql_mysql::SessionTracker>>,
    /// The text was converted, so it is UTF-8 whatever the script says.
    pub(super) is_utf8: bool,
}

#[cfg_attr(not(feature = "mysql"), allow(unused_variables))]
impl Follower {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            #[cfg(feature = "sqlite")]
            triggers: Default::default(),
            #[cfg(feature = "mysql")]
            routines: Default::default(),
            #[cfg(feature = "mysql")]
            tracker: None,
            is_utf8: false,
        }
    }

    /// Reads `statement[segment]`. True if a body is open after it.
    #[inline]
    pub(super) fn stays_open<D: ScriptDialect>(
        &mut self,
        session: &mut D,
        (statement, segment): (&[u8], Range<usize>),
        notices: &mut Notices,
    ) -> bool {
        let text = &statement[segment.clone()];
        #[cfg(feature = "mysql")]
        if let Some(session) = session.mysql_mut() {
            use lexql_mysql::Segment;
            let current = self.tracker.as_ref().map_or(&*session, |tracker| tracker.session());
            let found = self.routines.follow(current, text);
            if found == Segment::Set || found == Segment::Other && self.tracker.is_some() {
                self.run(*session, found, (text, segment.start), notices);
            }
            return found == Segment::Open;
        }
        #[cfg(feature = "sqlite")]
        return self.triggers.stays_open(text);
        #[cfg(not(feature = "sqlite"))]
        false
    }

    #[cfg(feature = "mysql")]
    fn run(
        &mut self,
        session: crate::MySql,
        segment: lexql_mysql::Segment,
        (text, offset): (&[u8], usize),
        notices: &mut Notices,
    ) {
        let new = || Box::new(lexql_mysql::SessionTracker::new(session));
        let mut warnings = Vec::new();
        self.tracker.get_or_insert_with(new).run(segment, text, offset, &mut warnings);
        for warning in warnings {
            notices.add(super::NoticeKind::Session, warning.span(), warning);
        }
    }

    /// Forgets the statement that has ended, and lets its `SET`s take effect.
    #[inline]
    pub(super) fn start_statement<D: ScriptDialect>(&mut self, session: &mut D) {
        #[cfg(feature = "sqlite")]
        {
            self.triggers = Default::default();
        }
        #[cfg(feature = "mysql")]
        if let Some(session) = session.mysql_mut() {
            use lexql_mysql::Charset;
            self.routines = Default::default();
            let current = match &mut self.tracker {
                Some(tracker) => tracker.session_mut(),
                None => &mut *session,
            };
            if self.is_utf8 && current.charset() != Charset::UTF8MB3 {
                current.set_charset(Charset::UTF8MB4);
            }
            *session = *current;
        }
    }
}
