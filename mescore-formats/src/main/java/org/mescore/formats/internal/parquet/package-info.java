/** Parquet files, read through Apache Parquet. */
@NullMarked
package org.mescore.formats.internal.parquet;

import org.jspecify.annotations.NullMarked;
