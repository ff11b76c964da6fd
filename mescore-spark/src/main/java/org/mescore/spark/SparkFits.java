package org.mescore.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.mescore.analysis.Alleles;
import org.mescore.analysis.Analysis;
import org.mescore.analysis.MarkerTest;
import org.mescore.analysis.PreparedScan;
import org.mescore.analysis.Progress;
import org.mescore.analysis.Scan;
import org.mescore.analysis.ScanRow;
import org.mescore.api.Coefficient;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.State;
import org.mescore.api.Status;
import org.mescore.api.TermTest;
import org.mescore.api.Wording;
import org.mescore.core.Execution;
import org.mescore.core.kit.Dense;
import org.mescore.data.Column;
import org.mescore.data.Table;
import org.slf4j.LoggerFactory;

/** Many small fits spread over a cluster. Each runs whole on one executor, and one that fails is a row of the result. */
public final class SparkFits {
    private static final String RESULT =
            "observations long, method string, status string, state string, estimate double, stdError double, "
                    + "lower double, upper double, pValue double, log10P double";

    private static final String SCANNED =
            "marker string, " + RESULT + ", test string, impliedStdError double, warning string, events double";

    /** Makes a scan, on an executor: {@code () -> Scan.ofBgen(Path.of("/data/chr1.bgen"))}. */
    @FunctionalInterface
    public interface Source extends Serializable {
        Scan scan();
    }

    /** Makes the analysis of a table, on an executor: {@code table -> Analysis.of(table, "y ~ age")}. */
    @FunctionalInterface
    public interface Setup extends Serializable {
        Analysis analysis(Table table);
    }

    private SparkFits() {}

    /**
     * Adds each marker in turn to the model of a table, which is broadcast.
     *
     * @param markers rows of a name and an array with one number for each of the table's rows; null is a missing call
     * @throws InputException if the markers lack their two columns, or the model is bad
     */
    public static Dataset<Row> scan(Table samples, Setup setup, Dataset<Row> markers) {
        if (markers.columns().length != 2) {
            throw new InputException("Markers need two columns, a name and an array of calls; got "
                    + Wording.all(List.of(markers.columns())) + ".");
        }
        // Bad input is refused here, once, rather than by every task.
        setup.analysis(samples).markerTest();
        Broadcast<Parcel<Table>> shared = JavaSparkContext.fromSparkContext(
                        markers.sparkSession().sparkContext())
                .broadcast(new Parcel<>(samples));
        int rows = samples.rows();
        Dataset<Row> typed = markers.toDF("marker", "calls")
                .select(
                        functions.col("marker").cast("string"),
                        // A float becomes the decimal that it prints as.
                        (markers.schema().fields()[1].dataType().simpleString().equals("array<float>")
                                        ? functions.col("calls").cast("array<string>")
                                        : functions.col("calls"))
                                .cast("array<double>"));
        return markers.sparkSession()
                .createDataFrame(
                        typed.javaRDD().mapPartitions(partition -> {
                            MarkerTest test =
                                    alone(setup, shared.value().content()).markerTest();
                            Iterable<Row> all = () -> partition;
                            return StreamSupport.stream(all.spliterator(), false)
                                    .map(marker -> row(test, marker, rows))
                                    .iterator();
                        }),
                        StructType.fromDDL(SCANNED));
    }

    private static Row row(MarkerTest test, Row marker, int samples) {
        double[] calls = marker.isNullAt(1)
                ? Dense.filled(samples, Double.NaN)
                : marker.<Double>getList(1).stream()
                        .mapToDouble(call -> call == null ? Double.NaN : call)
                        .toArray();
        String name = String.valueOf(marker.getString(0));
        try {
            return row(test.test(name, calls), Stream.empty());
        } catch (InputException e) {
            return failed(Stream.of(name), "", "", String.valueOf(e.getMessage()), "");
        }
    }

    private static Row failed(Stream<?> leading, Object... trailing) {
        return row(
                leading,
                0,
                "",
                Status.NOT_CONVERGED,
                State.UNDETERMINED,
                Coefficient.without("", State.UNDETERMINED),
                trailing);
    }

    /** Runs a scan in so many parts. Its files must have the same path on the driver and on every executor, and each part checks all of them.
     *
     * @throws InputException if the model or a file is bad
     */
    public static Dataset<Row> scan(SparkSession spark, Table samples, Setup setup, Source source, int parts) {
        // Bad input is refused here, once, rather than by every task.
        setup.analysis(samples)
                .scan(source.scan().withPart(0, parts))
                .warnings()
                .forEach(warning -> LoggerFactory.getLogger(SparkFits.class).warn(warning));
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        Broadcast<Parcel<Table>> shared = context.broadcast(new Parcel<>(samples));
        return spark.createDataFrame(
                context.parallelize(
                                IntStream.range(0, parts).boxed().collect(Collectors.toCollection(ArrayList::new)),
                                parts)
                        .flatMap(part -> {
                            List<Row> rows = new ArrayList<>();
                            PreparedScan own = alone(setup, shared.value().content())
                                    .scan(source.scan().withPart(part, parts));
                            own.filter(0, row -> rows.add(row(row, variant(row))), Progress.NONE)
                                    .forEach((why, count) -> LoggerFactory.getLogger(SparkFits.class)
                                            .warn("Part {} of {}: {}", part + 1, parts, own.describe(why, count)));
                            return rows.iterator();
                        }),
                StructType.fromDDL(
                        SCANNED
                                + ", chromosome string, position long, allele string, otherAllele string, alleleFrequency double, caseAlleles double, controlAlleles double, imputationQuality double, outcome string, variants int, interactionPValue double, interactionLog10P double"));
    }

    private static Stream<Object> variant(ScanRow row) {
        Object position = row.position().isPresent() ? row.position().getAsLong() : (Object) "";
        Stream<Function<Alleles, Double>> figures =
                Stream.of(Alleles::frequency, Alleles::inCases, Alleles::inControls, Alleles::quality);
        return Stream.<Stream<?>>of(
                        Stream.of(
                                row.chromosome().orElse(""),
                                position,
                                row.allele().orElse(""),
                                row.otherAllele().orElse("")),
                        figures.map(figure -> row.alleles().map(figure).orElse(Double.NaN)),
                        Stream.of(
                                row.outcome().orElse(""),
                                row.variants() == 0 ? "" : (Object) row.variants(),
                                row.interactionTest().map(TermTest::pValue).orElse(Double.NaN),
                                row.interactionTest().map(TermTest::log10P).orElse(Double.NaN)))
                .flatMap(cells -> cells.map(Object.class::cast));
    }

    private static Row row(ScanRow row, Stream<Object> further) {
        return row(
                Stream.of(row.name()),
                row.observations(),
                row.method(),
                row.status(),
                row.state(),
                row.coefficient(),
                Stream.concat(
                                Stream.of(
                                        row.test().testName(),
                                        row.impliedStdError(),
                                        row.fault().orElseGet(() -> String.join(" ", row.warnings())),
                                        row.events()),
                                further)
                        .toArray());
    }

    /** Fits each group of rows that share a value of one column, and returns a row for each group and coefficient.
     *
     * @throws InputException if there is no such column, or it holds bytes
     */
    public static Dataset<Row> byGroup(Dataset<Row> data, String groupColumn, Setup setup) {
        StructType schema = data.schema();
        if (!List.of(schema.fieldNames()).contains(groupColumn)) {
            throw new InputException("The DataFrame has no column " + Wording.quote(groupColumn) + "."
                    + Wording.hint(groupColumn, List.of(schema.fieldNames())));
        }
        int key = schema.fieldIndex(groupColumn);

        if (holdsBytes(schema.fields()[key].dataType())) {
            throw new InputException("The group column " + Wording.quote(groupColumn)
                    + " holds binary values; group by their hex() instead.");
        }
        return data.sparkSession()
                .createDataFrame(
                        // Spark's own grouping knows a column's collation.
                        data.groupBy(Columns.named(groupColumn))
                                .agg(functions.collect_list(functions.struct(Arrays.stream(schema.fieldNames())
                                        .map(Columns::named)
                                        .toArray(org.apache.spark.sql.Column[]::new))))
                                .javaRDD()
                                .flatMap(group -> fit(group.get(0), table(schema, key, group.<Row>getList(1)), setup)
                                        .iterator()),
                        new StructType()
                                .add("group", schema.fields()[key].dataType())
                                .merge(
                                        StructType.fromDDL(
                                                "term string, " + RESULT + ", intervals string, warning string"),
                                        true));
    }

    private static boolean holdsBytes(DataType type) {
        return type.existsRecursively(part -> part.equals(DataTypes.BinaryType));
    }

    /** Spark already gives each task a core. */
    private static Analysis alone(Setup setup, Table table) {
        return setup.analysis(table).withExecution(Execution.automatic().withThreads(1));
    }

    private static Table table(StructType schema, int key, List<Row> rows) {
        return Table.of(IntStream.range(0, schema.size())
                .filter(j -> j != key)
                .mapToObj(j -> column(schema.fieldNames()[j], schema.fields()[j].dataType(), rows, j))
                .toList());
    }

    private static Column column(String name, DataType type, List<Row> rows, int j) {
        if (type.equals(DataTypes.FloatType)) {
            return Columns.floats(
                    name, rows.stream().map(row -> row.<Float>getAs(j)).toList());
        }
        return type instanceof NumericType
                ? Column.of(
                        name,
                        rows.stream()
                                .mapToDouble(row -> row.isNullAt(j)
                                        ? Double.NaN
                                        : row.<Number>getAs(j).doubleValue())
                                .toArray())
                : Column.of(name, rows.stream().map(row -> text(row.get(j))).toList());
    }

    private static @Nullable String text(@Nullable Object cell) {
        return cell == null
                ? null
                : cell instanceof Boolean ? cell.toString().toUpperCase(Locale.ROOT) : cell.toString();
    }

    private static Stream<Row> fit(@Nullable Object group, Table table, Setup setup) {
        try {
            Fit fit = alone(setup, table).fit().result();
            return fit.coefficients().stream()
                    .map(c -> row(
                            Stream.of(group, c.term()),
                            fit.observations(),
                            fit.method(),
                            fit.status(),
                            c.state(),
                            c,
                            fit.intervals().label(),
                            String.join(" ", fit.warnings())));
        } catch (InputException e) {
            return Stream.of(failed(Stream.of(group, ""), "", String.valueOf(e.getMessage())));
        }
    }

    /** A number or a text that does not exist becomes null. */
    private static Row row(
            Stream<?> leading,
            long observations,
            String method,
            Status status,
            State state,
            Coefficient c,
            Object... trailing) {
        Stream<Object> middle = Stream.of(
                observations,
                method,
                status.label(),
                state.label(),
                c.estimate(),
                c.stdError(),
                c.lower(),
                c.upper(),
                c.pValue(),
                c.log10P());
        Stream<Object> known = Stream.concat(middle, Arrays.stream(trailing))
                .map(cell -> cell.equals(Double.NaN) || cell.equals("") ? null : cell);
        return RowFactory.create(Stream.concat(leading, known).toArray());
    }
}
