-- A small shop, written the way mysqldump writes.
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!50503 SET NAMES utf8mb4 */;

CREATE TABLE `item` (
  `id` int unsigned NOT NULL AUTO_INCREMENT,
  `name` varchar(80) NOT NULL DEFAULT '',
  `price` decimal(8,2) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB;

INSERT INTO `item` VALUES (1,'Café crème',3.50),(2,'Tea; black',2.20),(3,'Two\nlines',0.99);

DELIMITER $$
CREATE PROCEDURE discount(IN percent INT)
BEGIN
  IF percent > 0 THEN
    UPDATE item SET price = price * (100 - percent) / 100;
  END IF;
END$$
DELIMITER ;

SELECT /*+ MAX_EXECUTION_TIME(1000) */ i.name, COUNT(*) FROM item i
WHERE i.name = "Tea" || i.price > 5--1 GROUP BY i.name; # five minus minus one

/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
