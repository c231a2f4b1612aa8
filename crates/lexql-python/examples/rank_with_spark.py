"""Ranks a Parquet table of queries by their digests, with PySpark.

    spark-submit rank_with_spark.py queries.parquet [DIALECT]

The table has a column `query` and a column `seconds`. Each line of output is a group, as JSON.
"""

import json
import sys
from collections.abc import Iterator

import lexql
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as f


def rank(queries: DataFrame, dialect: str) -> DataFrame:
    """Returns the count and total time of each digest, slowest first.

    Queries with a lexical error form one group, whose digest is null.
    """

    def with_digests(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            digest = lexql.arrow.digest(batch["query"], dialect).cast(pa.string())
            text = lexql.arrow.digest(batch["query"], dialect, text=True).cast(pa.string())
            yield pa.record_batch({"digest": digest, "text": text, "seconds": batch["seconds"]})

    return (
        queries.select("query", f.col("seconds").cast("double"))
        .mapInArrow(with_digests, "digest string, text string, seconds double")
        .groupBy("digest")
        .agg(f.min("text").alias("text"), f.count("*").alias("count"), f.sum("seconds").alias("s"))
        .withColumnRenamed("s", "seconds")
        .orderBy(f.desc("seconds"), "digest")
    )


def main(path: str, dialect: str = "mysql") -> None:
    """Prints the hundred slowest groups."""
    with SparkSession.builder.appName("rank queries").getOrCreate() as spark:
        for row in rank(spark.read.parquet(path), dialect).take(100):
            print(json.dumps(row.asDict()))


if __name__ == "__main__":
    main(*sys.argv[1:])
