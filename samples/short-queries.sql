SELECT id, name, price FROM item WHERE id = 17;
SELECT id, name, price FROM item WHERE id = 4;
SELECT i.name, COUNT(*) FROM item AS i JOIN line AS l ON l.item_id = i.id GROUP BY i.name ORDER BY 2 DESC LIMIT 10;
UPDATE item SET price = 2.75, name = 'Green tea' WHERE id = 2;
INSERT INTO line (order_id, item_id, amount) VALUES (1041, 2, 3), (1041, 3, 1);
DELETE FROM line WHERE order_id IN (1038, 1039, 1040) AND amount <= 0;
select id, name, price from item where id = 9;
