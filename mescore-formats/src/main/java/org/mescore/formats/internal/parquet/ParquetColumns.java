package org.mescore.formats.internal.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.mescore.data.TableFormat;
import org.mescore.formats.internal.Bytes;

/** What each of Parquet's types becomes. */
final class ParquetColumns {
    private static final LocalDate EPOCH = LocalDate.of(1970, 1, 1);

    /** The Julian day of the epoch, from which old timestamps count. */
    private static final int JULIAN_EPOCH = 2_440_588;

    /** A column's kind, and how it hands over a value that is present. */
    record Reading(TableFormat.Kind kind, BiConsumer<ColumnReader, TableFormat.Cells> cell) {}

    private static final Reading OTHER =
            new Reading(TableFormat.Kind.OTHER, (column, cells) -> cells.number(Double.NaN));

    private ParquetColumns() {}

    static Reading of(Type field) {
        if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
            return OTHER;
        }
        PrimitiveType.PrimitiveTypeName type = field.asPrimitiveType().getPrimitiveTypeName();
        LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
        ToLongFunction<ColumnReader> whole =
                type == PrimitiveType.PrimitiveTypeName.INT32 ? ColumnReader::getInteger : ColumnReader::getLong;
        boolean integer =
                type == PrimitiveType.PrimitiveTypeName.INT32 || type == PrimitiveType.PrimitiveTypeName.INT64;
        if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return decimals(column -> new BigDecimal(
                    integer
                            ? BigInteger.valueOf(whole.applyAsLong(column))
                            : new BigInteger(column.getBinary().getBytes()),
                    decimal.getScale()));
        }
        if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            return dates(column -> 86_400.0 * column.getInteger());
        }
        if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            return dates(column -> whole.applyAsLong(column) / perSecond(stamp.getUnit()));
        }
        if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            return texts(
                    TableFormat.Kind.DATE,
                    column -> LocalTime.ofSecondOfDay((long) (whole.applyAsLong(column) / perSecond(time.getUnit())))
                            .toString());
        }
        if (meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation bits && !bits.isSigned()) {
            return decimals(column -> new BigDecimal(
                    bits.getBitWidth() == 64
                            ? Long.toUnsignedString(column.getLong())
                            : Integer.toUnsignedString(column.getInteger())));
        }
        return switch (type) {
            case INT32, INT64 ->
                new Reading(TableFormat.Kind.NUMBER, (column, cells) -> cells.whole(whole.applyAsLong(column)));
            case FLOAT -> new Reading(TableFormat.Kind.NUMBER, (column, cells) -> cells.single(column.getFloat()));
            case DOUBLE -> new Reading(TableFormat.Kind.NUMBER, (column, cells) -> cells.number(column.getDouble()));
            case BOOLEAN -> texts(TableFormat.Kind.TEXT, column -> column.getBoolean() ? "TRUE" : "FALSE");
            case INT96 ->
                dates(column -> {
                    ByteBuffer stamp = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
                    return stamp.getLong() / 1e9 + 86_400.0 * ((long) stamp.getInt() - JULIAN_EPOCH);
                });
            case BINARY ->
                meaning == null
                                || meaning.equals(LogicalTypeAnnotation.stringType())
                                || meaning.equals(LogicalTypeAnnotation.enumType())
                        ? texts(
                                TableFormat.Kind.TEXT,
                                column -> column.getBinary().toStringUsingUTF8())
                        : OTHER;
            case FIXED_LEN_BYTE_ARRAY ->
                LogicalTypeAnnotation.uuidType().equals(meaning)
                        ? texts(
                                TableFormat.Kind.TEXT,
                                column -> field.asPrimitiveType().stringifier().stringify(column.getBinary()))
                        : OTHER;
        };
    }

    private static double perSecond(LogicalTypeAnnotation.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> 1e3;
            case MICROS -> 1e6;
            case NANOS -> 1e9;
        };
    }

    private static Reading decimals(Function<ColumnReader, BigDecimal> value) {
        return new Reading(TableFormat.Kind.NUMBER, (column, cells) -> {
            BigDecimal number = value.apply(column);
            if (number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE) {
                cells.whole(number.longValue());
            } else {
                cells.number(number.doubleValue());
            }
        });
    }

    private static Reading dates(ToDoubleFunction<ColumnReader> seconds) {
        return texts(TableFormat.Kind.DATE, column -> Bytes.date(EPOCH, seconds.applyAsDouble(column)));
    }

    private static Reading texts(TableFormat.Kind kind, Function<ColumnReader, String> value) {
        return new Reading(kind, (column, cells) -> cells.text(value.apply(column)));
    }
}
