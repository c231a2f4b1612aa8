//! How scripts are split: routines without a `DELIMITER`, the positions of notices, client
//! commands, the `SET`s that change a session, and the limits on time and memory.

use lexql::mysql::{SessionTracker, SessionWarningKind};
use lexql::script::{NoticeKind, PieceKind, Script, ScriptError, ScriptOptions, Splitter};
use lexql::{AnyDialect, MySql, SqlMode};
use rstest::rstest;

#[rstest]
#[case("CREATE PROCEDURE p() BEGIN END")]
#[case("CREATE PROCEDURE p() SELECT IF(a, 1, 2), REPEAT('a', 2) AS begin")]
#[case("CREATE PROCEDURE db.begin(a DECIMAL(5, 2)) COMMENT 'x' NO SQL BEGIN SELECT 1 end; END")]
#[case(
    "CREATE DEFINER=`a`@`b` PROCEDURE IF NOT EXISTS p() top: BEGIN DROP TABLE IF EXISTS t; END top"
)]
#[case("CREATE DEFINER=a@b.c FUNCTION f() RETURNS CHAR(1) CHARACTER SET utf8 BEGIN RETURN 1; END")]
#[case("CREATE FUNCTION f() RETURNS INT RETURN CASE WHEN 1 THEN IF(1, 2, 3) END")]
#[case("CREATE FUNCTION f RETURNS STRING SONAME 'f.so'")]
#[case("CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET new.end = 1")]
#[case("CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW FOLLOWS h IF (1) THEN SET @a = 1; END IF")]
#[case("CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO BEGIN DO 1; END")]
#[case("ALTER EVENT e DO l: LOOP LEAVE l; END LOOP l")]
#[case("CREATE PROCEDURE p() REPEAT SET @a = 1; UNTIL CASE WHEN 1 THEN 1 END END REPEAT")]
#[case("CREATE PROCEDURE p() WHILE do < end DO WHILE 1 DO BEGIN END; END WHILE; END WHILE")]
#[case(
    "CREATE PROCEDURE p() CASE a WHEN 1 THEN BEGIN END; WHEN 2 THEN DO 1; ELSE BEGIN END; END CASE"
)]
#[case(
    "CREATE PROCEDURE p() IF CASE WHEN end THEN IF(1, 1, 1) END THEN DO 1; ELSEIF 1 THEN BEGIN END; END IF"
)]
#[case(
    "CREATE PROCEDURE p() BEGIN DECLARE EXIT HANDLER FOR NOT FOUND, SQLSTATE VALUE '1', SQLSTATE '2' BEGIN DO 1; END; END"
)]
#[case(
    "CREATE PROCEDURE p() BEGIN DECLARE CONTINUE HANDLER FOR 1062 BEGIN END; DECLARE c CURSOR FOR SELECT 1; END"
)]
#[case("/*!50003 CREATE*/ /*!50003 TRIGGER g AFTER DELETE ON t FOR EACH ROW BEGIN DO 1; END */")]
#[case("CREATE DEFINER=CURRENT_USER() VIEW v AS SELECT begin FROM event")]
#[case("CREATE PROCEDURE p() WHILE (SELECT 1 do) DIV do DO BEGIN END; END WHILE")]
#[case("CREATE TRIGGER g AFTER DELETE ON t FOR EACH ROW follows: BEGIN DO 1; END")]
#[case("CREATE DEFINER='view'@function FUNCTION f() RETURNS INT BEGIN RETURN 1; END")]
#[case("CREATE PROCEDURE p() BEGIN /*!99999 IF 1 THEN DO 1; END IF; */ DO 2; END")]
#[case("BEGIN")]
fn routines_stay_whole(#[case] statement: &str) {
    let sql = format!("{statement};\nSELECT 1;");
    let script =
        Script::with_options(&MySql::default(), &sql, ScriptOptions::new().with_routines(true));
    let pieces: Vec<_> = script.statements().map(Result::unwrap).collect();
    assert_eq!(
        pieces.iter().map(|piece| piece.bytes()).collect::<Vec<_>>(),
        [statement.as_bytes(), b"SELECT 1"]
    );
    assert!(pieces.iter().all(|piece| piece.notices().is_empty()));
}

#[rstest]
#[case("mysql", "SELECT 1; SELECT 'a''b; c", NoticeKind::Unclosed, 17)]
#[case("mysql", "SELECT 1; /* a", NoticeKind::Unclosed, 10)]
#[case("mysql", "SELECT $a$ b", NoticeKind::Unclosed, 7)]
#[case("mysql", "SELECT /*! 1", NoticeKind::Unclosed, 7)]
#[case("mysql", "SELECT /*! 1;", NoticeKind::VersionCommentCutOpen, 7)]
#[case("mysql", "\nDELIMITER\n", NoticeKind::BadDelimiter, 1)]
#[case("mysql", r"DELIMITER \\", NoticeKind::BadDelimiter, 0)]
#[case("mysql", "DELIMITER //\t-- why", NoticeKind::DoubtfulCommand, 0)]
#[case("mysql", "DO 1; DELIMITER //\nDO 2;", NoticeKind::DoubtfulCommand, 6)]
#[case("mysql", r"DO \y", NoticeKind::BadCommand, 3)]
#[case("mysql", r"SET \p sql_mode = f()", NoticeKind::Session, 18)]
#[case("mysql", "exit;; -- a\nDO 1; DO 2", NoticeKind::AfterQuit, 12)]
#[case("sqlite", ".q\n-- a\nSELECT 1", NoticeKind::AfterQuit, 8)]
#[case("mysql", "CREATE PROCEDURE p() BEGIN DO 1; END", NoticeKind::RoutineCutOpen, 31)]
#[case("mysql", "SET sql_mode = f()", NoticeKind::Session, 15)]
#[case("sqlite", "SELECT [a; b", NoticeKind::Unclosed, 7)]
#[case("sqlite", "SELECT 1 /* a", NoticeKind::OpenEndedComment, 9)]
#[case("sqlite", "CREATE TRIGGER g BEGIN SELECT 1; SELECT 2;", NoticeKind::MissingEnd, 0)]
fn notices_have_positions(
    #[case] dialect: AnyDialect,
    #[case] sql: &str,
    #[case] kind: NoticeKind,
    #[case] offset: u64,
) {
    let mut notices = Vec::new();
    for piece in Script::new(&dialect, sql).map(Result::unwrap) {
        for notice in piece.notices() {
            notices.push((notice.kind(), piece.span().start + notice.span().start as u64));
        }
    }
    assert_eq!(notices, [(kind, offset)]);
}

/// Each piece that is not whitespace is shown as the first letter of its kind, and the text that is
/// sent of it. So `t` is a terminator or trivia, and `s` is a statement or skipped text.
#[rstest]
#[case(
    "mysql",
    "source C:/a.sql; \\! ls\r\nUSE\tdb # it's\n\\G",
    "c source C:/a.sql|t ;|c \\! ls|s USE\tdb|t  # it's|t \\G"
)]
#[case("mysql", r"DR\pOP a \w; b \c c", r"s DROP a|c \w|t ;|s b |c \c|s c")]
#[case("mysql", "a \\u db; b \\\n c \\q d;", "s a  b \n c|c \\q|s d;")]
#[case("mysql", r"/*! \C gbk; */ a; \d// b//", r"s /*! */ a|t ;|c \d//|s b|t //")]
#[case(
    "mysql",
    "help 'a;b'\n; print 1; go\nwarnings  \n",
    "s help 'a;b'|t ;|s print 1|t ;|s go\nwarnings"
)]
#[case("mysql:8.0", "/**/ status\n1;", "t /**/ |s status\n1|t ;")]
#[case("mysql:8.4", "/**/ status\n1;", "t /**/ |c status|s 1|t ;")]
#[case("sqlite", "# it's\n .a;\n.e\n.exit 1\nb", "t # it's|s .a|t ;|c .e|c .exit 1|s b")]
fn commands_and_comments_are_pieces_too(
    #[case] dialect: AnyDialect,
    #[case] sql: &str,
    #[case] wanted: &str,
) {
    let pieces = Script::new(&dialect, sql).map(Result::unwrap);
    let pieces = pieces.filter(|piece| !piece.bytes().trim_ascii().is_empty()).map(|piece| {
        assert!(piece.kind() != PieceKind::Trivia || piece.tokens().all(|token| token.is_trivia()));
        format!("{} {}", &piece.kind().name()[..1], str::from_utf8(piece.sent()).unwrap())
    });
    assert_eq!(pieces.collect::<Vec<_>>().join("|"), wanted);
}

#[rstest]
#[case("SET sql_mode = 'ANSI' '_QUOTES'", "mysql,ANSI_QUOTES")]
#[case(
    "SET sql_mode = CONCAT_WS(',', NULL, 'ANSI_QUOTES', (('IGNORE_SPACE')))",
    "mysql,ANSI_QUOTES,IGNORE_SPACE"
)]
#[case("SET @'É' = 4; SET @@LOCAL.`SQL_MODE` := @é", "mysql,ANSI_QUOTES")]
#[case("SET @a = 'ANSI_QUOTES'; SET @a = '', sql_mode = @a", "mysql,ANSI_QUOTES")]
#[case("SET @a = 'ANSI_QUOTES'; SET @a = f(); SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; SELECT @A := 0; SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; SELECT 1, 0 INTO @b, @a; SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; SET @b = (@a := 0); SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; SET @b = @a := 0; SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; GET DIAGNOSTICS @a = NUMBER; SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; SET @a := 0, sql_mode = @a", "mysql,ANSI_QUOTES")]
#[case("SET @a = 4; CALL p(@a); SET sql_mode = @a", "mysql")]
#[case("SET @a = 4; SET @a = @@time_zone; SET sql_mode = @a", "mysql")]
#[case("SET @a := (4); SELECT 1 INTO @b FROM t WHERE @a; SET sql_mode = @a", "mysql,ANSI_QUOTES")]
#[case("SET GLOBAL a = 1, SESSION b = 1, sql_mode = ANSI_QUOTES", "mysql,ANSI_QUOTES")]
#[case("SET PERSIST a = 1, @@sql_mode = 4, character_set_client = gbk", "mysql,ANSI_QUOTES")]
#[case("SET @@global.sql_mode = 2, sql_mode = 4", "mysql,ANSI_QUOTES")]
#[case("SET NAMES 'gbk' COLLATE gbk_bin", "mysql,gbk")]
#[case("SET NAMES gbk COLLATE latin1_bin", "mysql")]
#[case("SET CHARSET gbk; SET NAMES DEFAULT", "mysql")]
#[case("SET sql_mode = f(), NAMES gbk", "mysql,gbk")]
#[case(
    r"SET sql_mode = NO_BACKSLASH_ESCAPES; SELECT '\'; SET NAMES gbk",
    "mysql,NO_BACKSLASH_ESCAPES,gbk"
)]
#[case(
    "CREATE PROCEDURE p() BEGIN DO 1; SET NAMES gbk; END; SET sql_mode = 4",
    "mysql,ANSI_QUOTES"
)]
fn the_tracker_applies_a_set(#[case] query: &str, #[case] wanted: MySql) {
    let mut tracker = SessionTracker::new(MySql::default());
    tracker.feed(query);
    assert_eq!(*tracker.session(), wanted);
}

#[rstest]
#[case("CREATE PROCEDURE p() BEGIN DO 1; SET NAMES gbk; END", "mysql")]
#[case("CREATE PROCEDURE p() BEGIN CREATE TABLE t (a INT); SET NAMES gbk; END;", "mysql")]
#[case("CREATE PROCEDURE p() BEGIN DO 1; END; SET NAMES gbk", "mysql,gbk")]
#[case(
    "CREATE PROCEDURE p() DO 1; SET NAMES gbk; -- c\nCREATE PROCEDURE q() BEGIN DO 1; END",
    "mysql,gbk"
)]
#[case("SET NAMES gbk; CREATE PROCEDURE q() BEGIN SET NAMES sjis; END", "mysql,gbk")]
fn sets_beside_routines_count_under_another_terminator(#[case] text: &str, #[case] wanted: MySql) {
    let sql = format!("DELIMITER //\n{text}// DO 1");
    assert_eq!(*Script::new(&MySql::default(), &sql).last().unwrap().unwrap().session(), wanted);
}

/// The tracker forgets values that are too long and variables that are too many, and gives up on a
/// `SET` that is too complex. Only a `SET` that needs what was lost gets a warning.
#[test]
fn the_tracker_is_bounded() {
    let mut tracker = SessionTracker::new(MySql::default().with_sql_mode(SqlMode::ANSI_QUOTES));
    let mut kinds =
        |query: &str| tracker.feed(query).iter().map(|warning| warning.kind()).collect::<Vec<_>>();
    assert_eq!(kinds("SET @saved = @@sql_mode, @first = '', @twice = ','"), []);
    assert_eq!(kinds(&"SET @twice = CONCAT(@twice, @twice);".repeat(100)), []);
    assert_eq!(
        kinds(&(0..300).map(|index| format!("SET @v{index} = '';")).collect::<String>()),
        []
    );
    assert_eq!(
        kinds("SET sql_mode = @twice; SET sql_mode = @first"),
        [SessionWarningKind::UnknownValue; 2]
    );
    assert_eq!(kinds("SET sql_mode = @v299; SET sql_mode = @saved"), []);
    let nested = |depth| {
        format!("SET sql_mode = {}@@sql_mode{}", "CONCAT(".repeat(depth), ")".repeat(depth))
    };
    assert_eq!(kinds(&nested(5000)), []);
    assert_eq!(kinds(&nested(50_000)), [SessionWarningKind::TooComplex]);
    assert_eq!(tracker.session().sql_mode(), SqlMode::ANSI_QUOTES);
}

#[test]
fn a_long_statement_is_refused_before_it_ends() {
    let mut splitter =
        Splitter::with_options(&MySql::default(), ScriptOptions::new().with_max_statement(8));
    splitter.push("SELECT 1;\nSELECT 'a");
    assert_eq!(splitter.next_statement().unwrap().unwrap().bytes(), b"SELECT 1");
    let error = splitter.next_statement().unwrap_err();
    assert!(matches!(error, ScriptError::TooLong { offset: 10, line: 2, limit: 8, .. }), "{error}");
    assert!(splitter.next_statement().unwrap().is_none());
}

/// If any of these were scanned again from its start for each byte, this would take hours.
#[rstest]
fn a_long_token_can_arrive_byte_by_byte(
    #[values("'", "`", "/*", "-- ", "$a$", "$", "\\! ", " ")] opener: &str,
) {
    let filler = if opener == " " { " " } else { "a" };
    let mut splitter = Splitter::new(&MySql::default());
    let mut len = 0;
    for chunk in [opener].into_iter().chain(std::iter::repeat_n(filler, 2_000_000)) {
        splitter.push(chunk);
        len += take_ready_len(&mut splitter);
    }
    splitter.finish();
    len += take_ready_len(&mut splitter);
    assert_eq!(len, opener.len() + 2_000_000);
}

/// Takes the pieces that are ready, and returns their total length.
fn take_ready_len(splitter: &mut Splitter<MySql>) -> usize {
    let mut len = 0;
    while let Some(piece) = splitter.next_piece().unwrap() {
        len += piece.bytes().len();
    }
    len
}
