-- A small shop, written for the sqlite3 shell.
.bail on
BEGIN;
CREATE TABLE [order line] (id INTEGER PRIMARY KEY, "item" TEXT NOT NULL, price REAL, rank INT);
CREATE TABLE audit (note TEXT, data BLOB);

CREATE TRIGGER log_line AFTER INSERT ON [order line]
BEGIN
  INSERT INTO audit VALUES ('added; ' || new.item, x'00ff');
END;

INSERT INTO [order line] VALUES (1, 'Café crème', 3.50, 1), (2, 'Baker''s dozen', 1_000, 2);
SELECT item, sum(price) FILTER (WHERE price > :least) OVER win FROM [order line]
WINDOW win AS (ORDER BY id); /* a running total */
COMMIT;
